#include "base/disk.h"
#include "kernel/console/console.h"
#include "kernel/console/print.h"
#include "kernel/cpu/apic.h"
#include "kernel/proc/proc.h"
#include "kernel/syscall/syscall.h"

uint32_t ticks;

void trap(struct trap_frame *frame) {
  switch (frame->vector) {
    case SYSTEM_CALL_VECTOR:
      frame->eax = system_call(frame->eax, frame->esp);
      break;
    case TIMER_VECTOR:
      apic_end_interrupt();
      ticks++;
      wake_all(&ticks);
      if (on_timer(current) && current != NULL) yield();
      break;
    case CONSOLE_VECTOR:
      apic_end_interrupt();
      console_take_input();
      break;
    case DISK_VECTOR:
      apic_end_interrupt();
      disk_interrupt();
      break;
    case SPURIOUS_VECTOR:
      break;
    default:
      if ((frame->cs & 3) == 0) panic("trap");
      cprintf("pid %d was killed by trap %u\n", current->pid, frame->vector);
      current->killed = true;
  }
}
