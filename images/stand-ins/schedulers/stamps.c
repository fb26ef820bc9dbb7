// No queues: each process has a level, and a stamp that says when it joined. The timer's handler
// prints, charges and boosts, and every tick yields.
#define SCHEDULING_FIELDS int level, left, stamp;
#include "base/scheduling.h"

int last_stamp;
struct proc *turn; // the process that is in the middle of its quantum

static int level_of(const struct proc *process) {
  return process->level;
}

static void start_quantum(struct proc *process, int level) {
  process->level = level;
  process->left = quanta[level];
}

static void join_back(struct proc *process) {
  process->stamp = ++last_stamp;
}

static bool is_ahead(const struct proc *one, const struct proc *other) {
  if (other == NULL) return true;
  if (level_of(one) != level_of(other)) return level_of(one) < level_of(other);
  return one->stamp < other->stamp;
}

static void on_new(struct proc *arrival) {
  start_quantum(arrival, TOP);
  join_back(arrival);
}

static void on_wake(struct proc *sleeper) {
  join_back(sleeper);
}

static void on_end(struct proc *process) {
}

static void end_quantum(struct proc *spent) {
  start_quantum(spent, below(level_of(spent)));
  join_back(spent);
  turn = NULL;
}

static void charge(struct proc *process) {
  if (--process->left == 0) end_quantum(process);
}

static void lift(struct proc *lifted) {
  start_quantum(lifted, TOP);
  join_back(lifted);
}

// Lifts them in the order in which they stand, sleepers too.
static void boost(void) {
  for (int newest = last_stamp;;) {
    struct proc *next = NULL;
    FOR_EACH_SLOT (process) {
      if (process->state == UNUSED || process->stamp > newest) continue;
      if (is_ahead(process, next)) next = process;
    }
    if (next == NULL) break;
    lift(next);
  }
  turn = NULL;
}

bool on_timer(struct proc *running) {
  if (running != NULL) report(running, level_of(running), 1);
  if (running != NULL) charge(running);
  if (ticks % BOOST_PERIOD == 0) boost();
  return true;
}

static struct proc *first_in_line(void) {
  struct proc *first = NULL;
  FOR_EACH_SLOT (process) {
    if (process->state == RUNNABLE && is_ahead(process, first)) first = process;
  }
  return first;
}

void scheduler(void) {
  for (;;) {
    take_interrupts();
    if (turn == NULL) turn = first_in_line();
    if (turn == NULL) continue;
    struct proc *chosen = turn;
    switch_to(chosen);
    if (chosen->state != RUNNABLE) turn = NULL;
  }
}
