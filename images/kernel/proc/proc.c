#include "kernel/proc/proc.h"

#include "kernel/cpu/segments.h"
#include "kernel/fs/cache.h"
#include "kernel/sched/clock.h"
#include "kernel/sched/mlfq.h"
#include "kernel/sched/trace.h"

struct paused_stack {
  uint32_t registers[4];
  void (*resume)(void);
};

// As a new process finds it: it "resumes" in trap_exit, which takes `frame` to user mode.
struct kernel_stack {
  uint8_t room[8192];
  struct paused_stack start;
  struct trap_frame frame;
};

void switch_stack(void **save, void *resume);

struct proc process_table[MAX_PROCESSES];
struct proc *oldest_process;
struct proc *current;

static struct kernel_stack kernel_stacks[MAX_PROCESSES];
static void *scheduler_paused_at;
static int last_pid;

// The pointer that leads to `process` in the list. For NULL, that is the end of the list.
static struct proc **place_in_list(const struct proc *process) {
  struct proc **place = &oldest_process;
  while (*place != process) place = &(*place)->younger;
  return place;
}

struct proc *allocproc(void) {
  for (int slot = 0; slot < MAX_PROCESSES; slot++) {
    struct proc *process = &process_table[slot];
    if (process->state != UNUSED) continue;

    struct kernel_stack *stack = &kernel_stacks[slot];
    stack->start = (struct paused_stack){.resume = trap_exit};
    *process = (struct proc){
        .pid = ++last_pid,
        .state = ARRIVING,
        .born = ticks,
        .frame = &stack->frame,
        .paused_at = &stack->start,
    };
    *place_in_list(NULL) = process;
    return process;
  }
  return NULL;
}

void free_process(struct proc *process) {
  *place_in_list(process) = process->younger;
  process->state = UNUSED;
}

void make_runnable(struct proc *process) {
  bool is_new = process->state == ARRIVING;
  process->state = RUNNABLE;
  process->waiting_for = NULL;
  if (is_new) {
    trace_spawn(process);
    mlfq_admit(process);
  } else {
    mlfq_wake(process);
  }
}

// Returns when the process yields, sleeps or ends.
static void run(struct proc *process) {
  process->state = RUNNING;
  space_activate(&process->space);
  set_trap_stack(process->frame + 1);
  fpu_restore(&process->fpu);
  switch_stack(&scheduler_paused_at, process->paused_at);
  fpu_save(&process->fpu);
  if (process->state == RUNNING) process->state = RUNNABLE;
}

void scheduler(void) {
  for (;;) {
    current = mlfq_pick();
    trace_run(current);
    if (current != NULL && current->state == RUNNABLE) {
      run(current);
    } else {
      cache_flush();
      wait_for_interrupt();
    }
  }
}

void yield(void) {
  switch_stack(&current->paused_at, scheduler_paused_at);
}

bool sleep_on(const void *event) {
  if (current->killed) return false;
  current->state = SLEEPING;
  current->waiting_for = event;
  mlfq_leave(current);
  trace_sleep(current);
  yield();
  return !current->killed;
}

void wake_all(const void *event) {
  for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
    if (process->waiting_for == event) make_runnable(process);
  }
}
