#include "kernel/proc/status.h"

#include "common/text.h"
#include "kernel/console/print.h"
#include "kernel/proc/proc.h"
#include "kernel/sched/policy.h"

static const char *const state_words[] = {
    [ARRIVING] = "arriving", [RUNNABLE] = "runnable", [RUNNING] = "running",
    [SLEEPING] = "sleeping", [ZOMBIE] = "zombie",
};

static struct process_status describe(const struct proc *process) {
  bool scheduled = process->state != ARRIVING && process->state != ZOMBIE;
  struct process_status row = {
      .pid = process->pid,
      .parent = parent_pid(process),
      .ticks_left = scheduled ? process->ticks_left : 0,
      .ticks_used = process->ticks_used,
      .memory = process->space.size,
  };
  copy_text(row.name, process->name, sizeof row.name);
  copy_text(row.state, state_words[process->state], sizeof row.state);
  copy_text(row.queue, scheduled ? policy.names[process->level] : "-", sizeof row.queue);
  return row;
}

int list_processes(struct process_status *rows, uint32_t capacity) {
  uint32_t count = 0;
  for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
    if (count < capacity) rows[count++] = describe(process);
  }
  return count;
}

void print_process_table(void) {
  cprintf("\n" PROCESS_TABLE_HEADING);
  for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
    struct process_status row = describe(process);
    cprintf(PROCESS_TABLE_ROW(row));
  }
}
