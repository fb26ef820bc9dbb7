// The first instructions. A multiboot loader arrives here in 32-bit mode with paging off, and with
// the physical address of its boot information in ebx.
#include "kernel/memory/layout.h"

#define MULTIBOOT_MAGIC 0x1BADB002
#define WANT_MEMORY_MAP 2
#define CR4_LARGE_AND_GLOBAL_PAGES 0x90
#define CR0_PAGING_AND_FPU_TRAPS 0x80000020
#define BOOT_STACK_SIZE 16384
#define PHYSICAL(symbol) (symbol - KERNEL_BASE)

        .section .multiboot, "a"
        .long   MULTIBOOT_MAGIC, WANT_MEMORY_MAP, -(MULTIBOOT_MAGIC + WANT_MEMORY_MAP)

        .text
        .global boot_entry
        .type   boot_entry, @function
boot_entry:
        // The first 4 MB appear twice: where we run now, and where the kernel was linked to run.
        mov     $PHYSICAL(kernel_directory), %edi
        movl    $(PAGE_PRESENT | PAGE_WRITABLE | PAGE_LARGE), %ecx
        mov     %ecx, (%edi)
        mov     %ecx, (KERNEL_BASE / LARGE_PAGE_SIZE * 4)(%edi)
        mov     %edi, %cr3

        mov     $CR4_LARGE_AND_GLOBAL_PAGES, %ecx
        mov     %ecx, %cr4
        mov     %cr0, %ecx
        or      $CR0_PAGING_AND_FPU_TRAPS, %ecx
        mov     %ecx, %cr0

        mov     $(boot_stack + BOOT_STACK_SIZE), %esp
        xor     %ebp, %ebp
        cld
        push    %ebx
        mov     $kernel_main, %ecx
        call    *%ecx

        // scheduler() goes on using this stack.
        .lcomm  boot_stack, BOOT_STACK_SIZE
