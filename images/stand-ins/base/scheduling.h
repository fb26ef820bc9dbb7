// What a scheduler has to work with. The build defines QUANTA and BOOST_PERIOD, in ticks.
#pragma once

#include "base/report.h"
#include "common/text.h"
#include "kernel/cpu/segments.h"
#include "kernel/proc/proc.h"

#define FOR_EACH_SLOT(process)                                                                     \
  for (struct proc *process = ptable.proc; process != ptable.proc + MAX_PROCESSES; process++)

static const int quanta[] = {QUANTA};
enum { LEVELS = COUNT_OF(quanta), TOP = 0, LAST = LEVELS - 1 };

extern struct process_table { struct proc proc[MAX_PROCESSES]; } ptable;
extern uint32_t kernel_directory[];

// Each scheduler defines these three, on_timer() and scheduler().
static void on_new(struct proc *process);
static void on_wake(struct proc *process);
static void on_end(struct proc *process);

void swtch(void **save, void *resume);

static inline int slot_of(const struct proc *process) {
  return process - ptable.proc;
}

static inline int below(int level) {
  return level < LAST ? level + 1 : LAST;
}

// Unmaps address 0, so that a null pointer faults.
static inline void leave_user_space(void) {
  space_activate(&(struct space){.directory = kernel_directory});
}

// The one place in the kernel where interrupts are on. Like xv6's, the idle loop never halts.
static inline __attribute__((always_inline)) void take_interrupts(void) {
  __asm__ volatile("sti; nop; cli" : : : "memory");
}

// Returns when the process yields, sleeps or ends. It is inlined, as xv6 switches in scheduler().
static inline __attribute__((always_inline)) void switch_to(struct proc *process) {
  current = process;
  space_activate(&process->space);
  set_trap_stack(process->frame + 1);
  process->state = RUNNING;
  swtch(&cpus[0].scheduler_paused_at, process->paused_at);
  leave_user_space();
  current = NULL;
}
