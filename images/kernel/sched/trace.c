#include "kernel/sched/trace.h"

#include "common/format.h"
#include "kernel/console/serial.h"
#include "kernel/proc/proc.h"
#include "kernel/sched/clock.h"

static const char *const cause_words[] = {
    "new", "woke", "demoted", "rotated", "boosted", "promoted",
};

// What was last said about each slot of the process table.
static struct placement {
  int level;
  uint32_t ticks_left;
} reported[MAX_PROCESSES];

// A key press wakes an idle CPU, and usually changes nothing. That needs no second `run` line.
static bool idle_reported;

PRINTF_LIKE(1) static void emit(const char *pattern, ...) {
  va_list values;
  va_start(values, pattern);
  format(serial_write, EVENT_PORT, pattern, values);
  va_end(values);
  idle_reported = false;
}

static void remember(const struct proc *process) {
  reported[process - process_table] = (struct placement){process->level, process->ticks_left};
}

void trace_spawn(const struct proc *process) {
  emit("spawn %d %d %s\n", process->pid, parent_pid(process), process->name);
}

void trace_rename(const struct proc *process) {
  emit("rename %d %s\n", process->pid, process->name);
}

void trace_queue(const struct proc *process, enum queue_cause cause, const char *end) {
  // A faulty policy may keep a sleeper in a queue. Moving it there does not wake it.
  if (process->state == SLEEPING) {
    trace_sleep(process);
    return;
  }
  emit("queue %d %d %u %s %s\n", process->pid, process->level + 1, process->ticks_left,
       cause_words[cause], end);
  remember(process);
}

void trace_sleep(const struct proc *process) {
  emit("sleep %d %d %u\n", process->pid, process->level + 1, process->ticks_left);
  remember(process);
}

void trace_sleeper_change(const struct proc *process) {
  const struct placement *last = &reported[process - process_table];
  if (last->level != process->level || last->ticks_left != process->ticks_left) {
    trace_sleep(process);
  }
}

void trace_exit(const struct proc *process) {
  emit("exit %d\n", process->pid);
}

void trace_boost(void) {
  emit("boost\n");
}

void trace_tick(const struct proc *running) {
  emit("tick %u %d %d\n", ticks, running ? running->pid : 0, running ? running->level + 1 : 0);
}

void trace_run(const struct proc *process) {
  if (process != NULL) {
    emit("run %d %d %u\n", process->pid, process->level + 1, process->ticks_left);
  } else if (!idle_reported) {
    emit("run 0 0 0\n");
    idle_reported = true;
  }
}
