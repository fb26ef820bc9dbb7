#include "kernel/cpu/trap.h"

#include "kernel/console/console.h"
#include "kernel/console/print.h"
#include "kernel/cpu/apic.h"
#include "kernel/cpu/segments.h"
#include "kernel/proc/lifecycle.h"
#include "kernel/sched/clock.h"
#include "kernel/syscall/syscall.h"

enum { VECTORS = 256, STUB_SIZE = 16, INTERRUPTS_ON = 1 << 9 };
enum { DIVIDE_ERROR = 0, INVALID_OPCODE = 6, PROTECTION_FAULT = 13, PAGE_FAULT = 14 };

// Both kinds of gate turn interrupts off. Only the second can be entered with `int` by a program.
enum { KERNEL_GATE = 0x8E00, USER_GATE = 0xEE00 };

extern const char trap_stubs[VECTORS][STUB_SIZE];

static struct gate { uint16_t address_low, segment, kind, address_high; } gates[VECTORS];

void trap_init(void) {
  for (int vector = 0; vector < VECTORS; vector++) {
    uint32_t stub = (uint32_t)trap_stubs[vector];
    uint16_t kind = vector == SYSTEM_CALL_VECTOR ? USER_GATE : KERNEL_GATE;
    gates[vector] = (struct gate){stub & 0xFFFF, KERNEL_CODE, kind, stub >> 16};
  }
  struct table_pointer pointer = {sizeof gates - 1, gates};
  __asm__ volatile("lidt %0" : : "m"(pointer) : "memory");
}

void trap_frame_reset(struct trap_frame *frame, uint32_t entry, uint32_t stack) {
  *frame = (struct trap_frame){.eip = entry, .esp = stack, .eflags = INTERRUPTS_ON};
  frame->cs = USER_CODE;
  frame->ds = frame->es = frame->ss = USER_DATA;
}

static bool from_user_mode(const struct trap_frame *frame) {
  return (frame->cs & 3) != 0;
}

static const char *fault_name(uint32_t vector) {
  if (vector == DIVIDE_ERROR) return "division by zero";
  if (vector == INVALID_OPCODE) return "invalid instruction";
  if (vector == PROTECTION_FAULT) return "forbidden instruction";
  if (vector == PAGE_FAULT) return "bad memory access";
  return "processor exception";
}

static void handle_fault(const struct trap_frame *frame) {
  const char *fault = fault_name(frame->vector);
  if (!from_user_mode(frame)) {
    panic("There was a fault in the kernel itself: %s (trap %u, eip 0x%x).", fault, frame->vector,
          frame->eip);
  }
  cprintf("%s (pid %d) was killed: %s", current->name, current->pid, fault);
  if (frame->vector == PAGE_FAULT) cprintf(" at 0x%x", page_fault_address());
  cprintf(" (trap %u, eip 0x%x)\n", frame->vector, frame->eip);
  current->killed = true;
}

void handle_trap(struct trap_frame *frame) {
  switch (frame->vector) {
    case SYSTEM_CALL_VECTOR:
      frame->eax = system_call(frame->eax, frame->esp);
      break;
    case TIMER_VECTOR:
      apic_end_interrupt();
      clock_tick();
      // An idle CPU is inside scheduler() already.
      if (from_user_mode(frame)) yield();
      break;
    case CONSOLE_VECTOR:
      apic_end_interrupt();
      console_take_input();
      break;
    case SPURIOUS_VECTOR:
      break;
    default:
      handle_fault(frame);
  }
}

// A killed process ends here, where it holds nothing half done.
void before_trap_exit(const struct trap_frame *frame) {
  if (from_user_mode(frame) && current->killed) process_exit();
}
