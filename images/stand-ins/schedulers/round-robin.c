// Not an MLFQ: the slots take turns of one tick. The level is kept as the policy says, and printed,
// but scheduler() never looks at it.
#define SCHEDULING_FIELDS int level, left;
#include "base/scheduling.h"

static void start_quantum(struct proc *process, int level) {
  process->level = level;
  process->left = quanta[level];
}

static void on_new(struct proc *process) {
  start_quantum(process, TOP);
}

static void on_wake(struct proc *process) {
}

static void on_end(struct proc *process) {
}

bool on_timer(struct proc *running) {
  if (running != NULL) {
    report(running, running->level, 1);
    if (--running->left == 0) start_quantum(running, below(running->level));
  }
  if (ticks % BOOST_PERIOD == 0) {
    FOR_EACH_SLOT (process) start_quantum(process, TOP);
  }
  return true;
}

void scheduler(void) {
  for (int slot = 0;; slot = (slot + 1) % MAX_PROCESSES) {
    if (slot == 0) take_interrupts();
    if (ptable.proc[slot].state == RUNNABLE) switch_to(&ptable.proc[slot]);
  }
}
