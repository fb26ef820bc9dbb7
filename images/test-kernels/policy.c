// The handout's policy, with the queue kept in one of the ways that students keep it.
#include "kernel.h"

// Every live process in order of joining. A queue is those with its level.
static struct proc *line[SLOTS];
static int line_length;

#if defined ROUND_ROBIN
static int level_of(struct proc *process) {
  return (void)process, 0;
}
static void store_level(struct proc *process, int level) {
  (void)process, (void)level;
}
#elif defined QUEUE_AS_POINTER
static const int quanta[QUEUES] = {1, 2, 3, 4, 5, 6};
static int level_of(struct proc *process) {
  return process->quantum - quanta;
}
static void store_level(struct proc *process, int level) {
  process->quantum = &quanta[level];
}
#else
#ifdef QUEUE_IN_ARRAY
int QUEUE_FIELD[SLOTS];
static struct proc *first_slot;
#define PLACE(process) QUEUE_FIELD[process - first_slot]
#else
#define PLACE(process) process->QUEUE_FIELD
#endif
static int level_of(struct proc *process) {
  return (PLACE(process) - TOP) * STEP;
}
static void store_level(struct proc *process, int level) {
  PLACE(process) = TOP + level * STEP;
}
#endif

void leave(struct proc *process) {
  int kept = 0;
  for (int at = 0; at < line_length; at++)
    if (line[at] != process) line[kept++] = line[at];
  line_length = kept;
}

static void join(struct proc *process, int level) {
  leave(process);
  line[line_length++] = process;
  store_level(process, level);
#ifndef ROUND_ROBIN
  process->ticks_used = 0;
#endif
}

void admit(struct proc *process, int slot) {
#ifdef QUEUE_IN_ARRAY
  first_slot = process - slot;
#endif
  (void)slot;
  join(process, 0);
}

struct proc *pick(void) {
  struct proc *best = 0;
  for (int at = 0; at < line_length; at++)
    if (line[at]->state == RUNNABLE && (!best || level_of(line[at]) < level_of(best)))
      best = line[at];
  return best;
}

void print_tick_line(struct proc *process) {
#ifdef SILENT
  return;
#endif
  bool is_spin = process->name[0] == 's' && process->name[1] == 'p';
  if (!is_spin && fault != ALL_CALLED_SPIN) return;
  print("Process spin ");
  print_number(fault == WRONG_PID ? process->parent->pid : process->pid);
  print(" has consumed 100 ms in Q");
  print_number(level_of(process) + 1);
  print("\n");
}

void charge(struct proc *process) {
  if (fault != PRINTS_LATE && fault != PRINTS_AT_SWITCH) print_tick_line(process);
  int level = level_of(process);
#ifndef ROUND_ROBIN
  if (++process->ticks_used > level)
#endif
    join(process, level + 1 < QUEUES ? level + 1 : level);
  if (fault == PRINTS_LATE) print_tick_line(process);
}

void boost(void) {
  struct proc *in_order[SLOTS];
  int count = 0;
  for (int level = 0; level < QUEUES; level++)
    for (int at = 0; at < line_length; at++)
      if (level_of(line[at]) == level) in_order[count++] = line[at];
  for (int at = 0; at < count; at++) join(in_order[at], 0);
}
