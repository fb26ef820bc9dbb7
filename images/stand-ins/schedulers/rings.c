// A ring for each queue, which holds only runnable processes. scheduler() prints and charges after
// each switch, and then searches from the top again, so a higher queue preempts.
#define SCHEDULING_FIELDS                                                                          \
  struct ring *home;                                                                               \
  int used;
#include "base/scheduling.h"

struct ring {
  struct proc *members[MAX_PROCESSES];
  int front, size;
} rings[LEVELS];

static void push(struct proc *process) {
  struct ring *ring = process->home;
  ring->members[(ring->front + ring->size++) % MAX_PROCESSES] = process;
}

static struct proc *pop(struct ring *ring) {
  struct proc *process = ring->members[ring->front];
  ring->front = (ring->front + 1) % MAX_PROCESSES;
  ring->size--;
  return process;
}

static void start_quantum(struct proc *process, int level) {
  process->home = &rings[level];
  process->used = 0;
}

static void on_new(struct proc *arrival) {
  start_quantum(arrival, TOP);
  push(arrival);
}

static void on_wake(struct proc *sleeper) {
  push(sleeper);
}

static void on_end(struct proc *process) {
}

bool on_timer(struct proc *running) {
  return true;
}

static void boost(void) {
  FOR_EACH_SLOT (process) start_quantum(process, TOP);
  for (int level = TOP + 1; level < LEVELS; level++) {
    while (rings[level].size > 0) push(pop(&rings[level]));
  }
}

void scheduler(void) {
  for (uint32_t period = 0;;) {
    take_interrupts();
    if (ticks / BOOST_PERIOD != period) boost();
    period = ticks / BOOST_PERIOD;
    int level = TOP;
    while (level < LEVELS && rings[level].size == 0) level++;
    if (level == LEVELS) continue;

    struct ring *ring = &rings[level];
    struct proc *chosen = ring->members[ring->front];
    switch_to(chosen);
    if (chosen->state != RUNNABLE) {
      pop(ring);
      continue;
    }
    report(chosen, level, 1);
    if (++chosen->used < quanta[level]) continue;
    start_quantum(pop(ring), below(level));
    push(chosen);
  }
}
