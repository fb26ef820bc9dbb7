// A linked list for each queue, and no level in struct proc. The timer yields only when a quantum
// is over or a boost has cut it. The boost has a clock of its own.
#define SCHEDULING_FIELDS                                                                          \
  struct proc *next;                                                                               \
  int budget;
#include "base/scheduling.h"

// Sleepers stay in their lists, as nothing else remembers their level.
struct proc *heads[LEVELS];
int boost_clock;

static int level_of(const struct proc *process) {
  for (int level = TOP; level < LEVELS; level++) {
    for (struct proc *member = heads[level]; member != NULL; member = member->next) {
      if (member == process) return level;
    }
  }
  panic("pid %d is in no list", process->pid);
}

static void append(int level, struct proc *process) {
  struct proc **place = &heads[level];
  while (*place != NULL) place = &(*place)->next;
  process->next = *place;
  *place = process;
}

static int take_out(struct proc *process) {
  int level = level_of(process);
  struct proc **link = &heads[level];
  while (*link != process) link = &(*link)->next;
  *link = process->next;
  return level;
}

static void move_to(int level, struct proc *process) {
  take_out(process);
  append(level, process);
  process->budget = quanta[level];
}

static void on_new(struct proc *process) {
  append(TOP, process);
  process->budget = quanta[TOP];
}

static void on_wake(struct proc *process) {
  append(take_out(process), process);
}

static void on_end(struct proc *process) {
  take_out(process);
}

static void boost(void) {
  boost_clock = 0;
  for (struct proc *own = heads[TOP]; own != NULL; own = own->next) own->budget = quanta[TOP];
  for (int level = LAST; level > TOP; level--) {
    while (heads[level] != NULL) move_to(TOP, heads[level]);
  }
}

// True if that ends the quantum.
static bool charge(struct proc *process) {
  int level = level_of(process);
  report(process, level, 1);
  if (--process->budget > 0) return false;
  move_to(below(level), process);
  return true;
}

bool on_timer(struct proc *running) {
  bool is_spent = running != NULL && charge(running);
  if (++boost_clock < BOOST_PERIOD) return is_spent;
  boost();
  return true;
}

static struct proc *first_runnable(void) {
  for (int level = TOP; level < LEVELS; level++) {
    for (struct proc *member = heads[level]; member != NULL; member = member->next) {
      if (member->state == RUNNABLE) return member;
    }
  }
  return NULL;
}

void scheduler(void) {
  for (;;) {
    take_interrupts();
    struct proc *chosen = first_runnable();
    if (chosen != NULL) switch_to(chosen);
  }
}
