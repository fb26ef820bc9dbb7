// void switch_stack(void **save, void *resume)
//
// Leaves this kernel stack for another, and returns when someone switches back. A paused stack has
// a struct paused_stack on top: the registers that a C function must preserve, and where to go on.

        .text
        .global switch_stack
        .type   switch_stack, @function
switch_stack:
        sub     $16, %esp
        mov     %ebx, 0(%esp)
        mov     %esi, 4(%esp)
        mov     %edi, 8(%esp)
        mov     %ebp, 12(%esp)

        mov     20(%esp), %ecx
        mov     %esp, (%ecx)
        mov     24(%esp), %esp

        mov     0(%esp), %ebx
        mov     4(%esp), %esi
        mov     8(%esp), %edi
        mov     12(%esp), %ebp
        add     $16, %esp
        ret
