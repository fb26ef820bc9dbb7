// The multi-level feedback queue.
//
// Every runnable process is in the queue of its level, and stays at the front while it runs. The
// front of the last queue is therefore also its round-robin pointer.
#include "kernel/sched/mlfq.h"

#include "common/text.h"
#include "kernel/console/print.h"
#include "kernel/proc/proc.h"
#include "kernel/sched/clock.h"
#include "kernel/sched/policy.h"
#include "kernel/sched/queue.h"
#include "kernel/sched/trace.h"

// The process that is in the middle of its turn, if any.
static struct proc *turn;

static void start_quantum(struct proc *process, int level) {
  process->level = level;
  process->ticks_left = policy.quanta[level];
}

// A new process joins the end of the top queue.
void mlfq_admit(struct proc *process) {
  start_quantum(process, TOP_LEVEL);
  queue_push_back(process, CAUSE_NEW);
}

// A turn is finished first. Then the front of the highest queue that is not empty runs.
struct proc *mlfq_pick(void) {
  if (turn != NULL && !policy.preempt) return turn;
  for (int level = TOP_LEVEL; level < policy.levels; level++) {
    turn = queue_front(level);
    if (turn != NULL) break;
  }
  return turn;
}

// A used-up quantum costs one level. In the last queue, processes take turns until promoted.
static void end_quantum(struct proc *process) {
  if (process->level < policy.levels - 1) {
    start_quantum(process, process->level + 1);
    queue_push_back(process, CAUSE_DEMOTED);
    process->laps = 0;
  } else if (++process->laps == policy.promote_after && process->promoted < policy.promote_times) {
    start_quantum(process, TOP_LEVEL);
    queue_push_back(process, CAUSE_PROMOTED);
    process->promoted++;
  } else {
    start_quantum(process, process->level);
    queue_push_back(process, CAUSE_ROTATED);
  }
  turn = NULL;
}

static void charge(struct proc *process) {
  if (same_text(process->name, "spin")) {
    cprintf("Process %s %d has consumed %u ms in %s\n", process->name, process->pid, policy.tick_ms,
            policy.names[process->level]);
  }
  process->ticks_left--;
  if (process->ticks_left == 0) end_quantum(process);
}

static void lift(struct proc *process) {
  start_quantum(process, TOP_LEVEL);
  if (is_queued(process)) queue_push_back(process, CAUSE_BOOSTED);
}

static void lift_queue(int level) {
  for (int waiting = queue_length(level); waiting > 0; waiting--) lift(queue_front(level));
}

// Everyone starts again in the top queue, sleepers too, so that nobody starves.
static void boost(void) {
  trace_boost();
  if (policy.boost_order != BY_PID) {
    lift_queue(TOP_LEVEL);
    for (int step = 1; step < policy.levels; step++) {
      lift_queue(policy.boost_order == HIGHEST_FIRST ? step : policy.levels - step);
    }
  }
  for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
    if (policy.boost_order == BY_PID || !is_queued(process)) lift(process);
  }
  turn = NULL;
}

// Whoever runs when the timer fires pays for the whole tick. The boost clock counts idle ticks too.
void mlfq_tick(struct proc *running) {
  if (running != NULL) charge(running);
  if (policy.boost_period != 0 && ticks % policy.boost_period == 0) boost();
}

// It sleeps or has ended. A sleeper is in no queue, but keeps its level and its unused ticks.
void mlfq_leave(struct proc *process) {
  queue_remove(process);
  turn = NULL;
}

void mlfq_wake(struct proc *process) {
  if (policy.fresh_quantum_on_wake) start_quantum(process, process->level);
  queue_push_back(process, CAUSE_WOKE);
}
