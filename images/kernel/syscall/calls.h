// The handlers. system_call() has checked their arguments as far as its table describes them.
#pragma once

#include <stdint.h>

union argument {
  int number;
  void *pointer;
  const char *path;
  struct file *file; // in place of a descriptor
};

typedef int call_handler(const union argument *arguments);

// process_calls.c
call_handler call_fork, call_exit, call_wait, call_kill, call_exec, call_getpid, call_sbrk,
    call_sleep, call_uptime, call_list_processes, call_try_wait, call_fork_at_age,
    call_tick_progress, call_line_was_stopped;

// file_calls.c
call_handler call_open, call_close, call_dup, call_pipe, call_read, call_write, call_fstat,
    call_chdir, call_mkdir, call_mknod, call_link, call_unlink;

// NULL unless the descriptor is open in the current process.
struct file *file_of(int descriptor);
