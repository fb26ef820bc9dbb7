#include "base/disk.h"
#include "kernel/proc/exec.h"
#include "kernel/proc/lifecycle.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/user.h"

#define NO_ARGUMENTS __attribute__((unused)) const union argument *arguments

enum { DISK_WAITS_IN_EXEC = 3 };

int call_fork(NO_ARGUMENTS) {
  return process_fork(0);
}

int call_exit(NO_ARGUMENTS) {
  process_exit();
}

int call_wait(NO_ARGUMENTS) {
  return process_wait(true);
}

int call_kill(const union argument *arguments) {
  return process_kill(arguments[0].number);
}

int call_getpid(NO_ARGUMENTS) {
  return current->pid;
}

int call_exec(const union argument *arguments) {
  const char *const *words = arguments[1].pointer;
  for (int count = 0; count <= MAX_ARGUMENTS; count++) {
    if (!is_user_memory(&words[count], sizeof *words)) break;
    if (words[count] == NULL) {
      for (int waits = 0; waits < DISK_WAITS_IN_EXEC; waits++) wait_for_disk();
      return load_program(current, arguments[0].path, words, count) ? 0 : -1;
    }
    if (!is_user_text(words[count])) break;
  }
  return -1;
}

int call_sbrk(const union argument *arguments) {
  uint32_t old_size = current->space.size;
  return space_resize(&current->space, old_size + arguments[0].number) ? (int)old_size : -1;
}

// Every tick wakes the sleeper, which must get the CPU to see that it is too early.
int call_sleep(const union argument *arguments) {
  for (uint32_t due = ticks + arguments[0].number; ticks < due;) {
    if (!sleep_on(&ticks)) return -1;
  }
  return 0;
}

int call_uptime(NO_ARGUMENTS) {
  return ticks;
}

static int refuse(NO_ARGUMENTS) {
  return -1;
}

// xv6 has none of the calls that the bundled kernel adds.
__attribute__((alias("refuse"))) call_handler call_list_processes, call_try_wait, call_fork_at_age,
    call_tick_progress, call_line_was_stopped;
