// The way into the kernel and out again. What is pushed here is a struct trap_frame.
#include "kernel/cpu/segments.h"

        .text
        .global trap_stubs, trap_exit

        // One stub of 16 bytes for each vector. The CPU pushes an error code for only a few of
        // them, so the other stubs push a zero, and all frames look alike.
        .balign 16
        .type   trap_stubs, @function
trap_stubs:
        .set    vector, 0
        .rept   256
        .balign 16
        .if     !(vector == 8 || (vector >= 10 && vector <= 14) || vector == 17)
        push    $0
        .endif
        push    $vector
        jmp     trap_enter
        .set    vector, vector + 1
        .endr

        .type   trap_enter, @function
trap_enter:
        pusha
        push    %gs
        push    %fs
        push    %es
        push    %ds
        mov     $KERNEL_DATA, %ecx
        mov     %ecx, %ds
        mov     %ecx, %es
        cld
        mov     %esp, %ebx
        push    %ebx
        call    handle_trap
        mov     %ebx, %esp

        // A new process starts here, with a frame that was made for it.
        .type   trap_exit, @function
trap_exit:
        mov     %esp, %ebx
        push    %ebx
        call    before_trap_exit
        mov     %ebx, %esp
        pop     %ds
        pop     %es
        pop     %fs
        pop     %gs
        popa
        lea     8(%esp), %esp
        iret
