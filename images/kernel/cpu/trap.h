// System calls, interrupts and faults all enter the kernel as traps.
#pragma once

#include <stdint.h>

// The interrupted registers, lowest address first.
struct trap_frame {
  uint32_t ds, es, fs, gs;
  uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
  uint32_t vector, error_code;
  uint32_t eip, cs, eflags;
  uint32_t esp, ss; // present only if the trap came from user mode
};

void trap_init(void);

// Makes `frame` return to user mode at the start of a program.
void trap_frame_reset(struct trap_frame *frame, uint32_t entry, uint32_t stack);

// Resumes the frame that the stack pointer points at. It is jumped to, never called.
void trap_exit(void);
