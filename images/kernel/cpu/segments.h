// Every segment spans all of memory. They exist only to tell kernel mode from user mode.
#pragma once

#define KERNEL_CODE 0x08
#define KERNEL_DATA 0x10
#define USER_CODE 0x1B
#define USER_DATA 0x23
#define TASK_STATE 0x28

#ifndef __ASSEMBLER__
void segments_init(void);

// Chooses the stack that the CPU moves to when it next leaves user mode.
void set_trap_stack(void *top);
#endif
