// An array for each queue, and nothing in struct proc. Every tick yields, and a quantum is a loop
// round the switch. So a boost waits for its end, and a sleeper wakes with a fresh one.
#include "base/scheduling.h"

// Sleepers stay in their arrays, as nothing else remembers their level.
struct proc *queues[LEVELS][MAX_PROCESSES];
int lengths[LEVELS];
uint32_t last_boost;

static void append(int level, struct proc *process) {
  queues[level][lengths[level]++] = process;
}

static struct proc *remove_at(int level, int index) {
  struct proc *removed = queues[level][index];
  for (lengths[level]--; index < lengths[level]; index++) {
    queues[level][index] = queues[level][index + 1];
  }
  return removed;
}

// Gives the level that it was in, or -1.
static int take_out(const struct proc *process) {
  for (int level = TOP; level < LEVELS; level++) {
    for (int index = 0; index < lengths[level]; index++) {
      if (queues[level][index] != process) continue;
      remove_at(level, index);
      return level;
    }
  }
  return -1;
}

static int first_runnable(int level) {
  for (int place = 0; place < lengths[level]; place++) {
    if (queues[level][place]->state == RUNNABLE) return place;
  }
  return -1;
}

static void on_new(struct proc *process) {
  append(TOP, process);
}

static void on_wake(struct proc *process) {
  int level = take_out(process);
  if (level >= 0) append(level, process);
}

static void on_end(struct proc *process) {
  take_out(process);
}

bool on_timer(struct proc *running) {
  return true;
}

static void boost(void) {
  last_boost = ticks;
  for (int level = TOP + 1; level < LEVELS; level++) {
    while (lengths[level] > 0) append(TOP, remove_at(level, 0));
  }
}

void scheduler(void) {
  for (int level = TOP;;) {
    take_interrupts();
    if (ticks - last_boost >= BOOST_PERIOD) boost();
    level = TOP; // every search starts here
    while (level < LEVELS && first_runnable(level) < 0) level++;
    if (level == LEVELS) continue;

    int index = first_runnable(level), used = 0;
    struct proc *chosen = queues[level][index];
    for (; used < quanta[level] && chosen->state == RUNNABLE; used++) {
      switch_to(chosen);
      if (chosen->state == RUNNABLE) report(chosen, level, 1);
    }
    if (chosen->state != RUNNABLE) continue;
    take_out(chosen);
    append(below(level), chosen);
  }
}
