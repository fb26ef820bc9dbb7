#include "common/text.h"
#include "kernel/console/console.h"
#include "kernel/cpu/apic.h"
#include "kernel/proc/exec.h"
#include "kernel/proc/lifecycle.h"
#include "kernel/proc/status.h"
#include "kernel/sched/clock.h"
#include "kernel/sched/trace.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/user.h"

#define NO_ARGUMENTS __attribute__((unused)) const union argument *arguments

int call_fork(NO_ARGUMENTS) {
  return process_fork(0);
}

int call_fork_at_age(const union argument *arguments) {
  return process_fork(arguments[0].number);
}

int call_exit(NO_ARGUMENTS) {
  process_exit();
}

int call_wait(NO_ARGUMENTS) {
  return process_wait(true);
}

int call_try_wait(NO_ARGUMENTS) {
  return process_wait(false);
}

int call_kill(const union argument *arguments) {
  return process_kill(arguments[0].number);
}

int call_getpid(NO_ARGUMENTS) {
  return current->pid;
}

int call_exec(const union argument *arguments) {
  const char *const *words = arguments[1].pointer;
  int count = 0;
  for (;; count++) {
    if (!is_user_memory(&words[count], sizeof *words)) return -1;
    if (words[count] == NULL) break;
    if (count == MAX_ARGUMENTS || !is_user_text(words[count])) return -1;
  }
  if (!load_program(current, arguments[0].path, words, count)) return -1;
  fpu_reset();
  trace_rename(current);
  return 0;
}

int call_sbrk(const union argument *arguments) {
  uint32_t old_size = current->space.size;
  // Shrinking below zero wraps round to a kernel address, which is refused like any other.
  return space_resize(&current->space, old_size + arguments[0].number) ? (int)old_size : -1;
}

int call_sleep(const union argument *arguments) {
  return clock_sleep(arguments[0].number) ? 0 : -1;
}

int call_uptime(NO_ARGUMENTS) {
  return ticks;
}

int call_tick_progress(NO_ARGUMENTS) {
  return apic_tick_progress();
}

int call_line_was_stopped(NO_ARGUMENTS) {
  return line_was_stopped;
}

int call_list_processes(const union argument *arguments) {
  struct process_status *rows = arguments[0].pointer;
  uint32_t capacity = smaller(arguments[1].number, MAX_PROCESSES);
  return is_user_memory(rows, capacity * sizeof *rows) ? list_processes(rows, capacity) : -1;
}
