#include "kernel/syscall/syscall.h"

#include "common/abi.h"
#include "common/text.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/user.h"

// Each letter describes one argument:
//   i  any integer       n  a count, not negative       f  an open descriptor
//   s  a string          b  a buffer whose size is the next argument
//   p  a pointer that the handler checks
static const struct {
  call_handler *handler;
  char signature[4];
} calls[] = {
    [CALL_FORK] = {call_fork, ""},
    [CALL_EXIT] = {call_exit, ""},
    [CALL_WAIT] = {call_wait, ""},
    [CALL_PIPE] = {call_pipe, "p"},
    [CALL_READ] = {call_read, "fbn"},
    [CALL_KILL] = {call_kill, "i"},
    [CALL_EXEC] = {call_exec, "sp"},
    [CALL_FSTAT] = {call_fstat, "fp"},
    [CALL_CHDIR] = {call_chdir, "s"},
    [CALL_DUP] = {call_dup, "f"},
    [CALL_GETPID] = {call_getpid, ""},
    [CALL_SBRK] = {call_sbrk, "i"},
    [CALL_SLEEP] = {call_sleep, "n"},
    [CALL_UPTIME] = {call_uptime, ""},
    [CALL_OPEN] = {call_open, "si"},
    [CALL_WRITE] = {call_write, "fbn"},
    [CALL_MKNOD] = {call_mknod, "sii"},
    [CALL_UNLINK] = {call_unlink, "s"},
    [CALL_LINK] = {call_link, "ss"},
    [CALL_MKDIR] = {call_mkdir, "s"},
    [CALL_CLOSE] = {call_close, "i"},
    [CALL_LIST_PROCESSES] = {call_list_processes, "pn"},
    [CALL_TRY_WAIT] = {call_try_wait, ""},
    [CALL_FORK_AT_AGE] = {call_fork_at_age, "n"},
    [CALL_TICK_PROGRESS] = {call_tick_progress, ""},
    [CALL_LINE_WAS_STOPPED] = {call_line_was_stopped, ""},
};

static bool accept(char kind, union argument *argument) {
  switch (kind) {
    case 'n':
      return argument->number >= 0;
    case 's':
      return is_user_text(argument->path);
    case 'b':
      return is_user_memory(argument[0].pointer, argument[1].number);
    case 'f':
      argument->file = file_of(argument->number);
      return argument->file != NULL;
    default:
      return true;
  }
}

int system_call(uint32_t number, uint32_t stack) {
  if (number >= COUNT_OF(calls) || calls[number].handler == NULL) return -1;
  const char *signature = calls[number].signature;
  int count = text_length(signature);

  union argument arguments[3];
  const union argument *passed = (const union argument *)stack + 1;
  if (count > 0 && !is_user_memory(passed, count * sizeof *passed)) return -1;
  for (int index = 0; index < count; index++) arguments[index] = passed[index];
  for (int index = 0; index < count; index++) {
    if (!accept(signature[index], &arguments[index])) return -1;
  }
  return calls[number].handler(arguments);
}
