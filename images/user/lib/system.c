#include "user/lib/system.h"

// The kernel looks for the arguments just where the caller put them, so a stub has no prologue.
#define STUB(number, declaration)                                                                  \
  __attribute__((naked)) declaration {                                                             \
    __asm__("mov %0, %%eax; int %1; ret" : : "i"(number), "i"(SYSTEM_CALL_VECTOR));                \
  }

#pragma GCC diagnostic ignored "-Wunused-parameter"

STUB(CALL_FORK, int fork(void))
STUB(CALL_EXIT, void exit(void))
STUB(CALL_WAIT, int wait(void))
STUB(CALL_KILL, int kill(int pid))
STUB(CALL_EXEC, int exec(const char *path, char *const *arguments))
STUB(CALL_GETPID, int getpid(void))
STUB(CALL_SBRK, void *sbrk(int change))
STUB(CALL_SLEEP, int sleep(int ticks))
STUB(CALL_UPTIME, int uptime(void))
STUB(CALL_OPEN, int open(const char *path, int mode))
STUB(CALL_CLOSE, int close(int descriptor))
STUB(CALL_DUP, int dup(int descriptor))
STUB(CALL_PIPE, int pipe(int ends[2]))
STUB(CALL_READ, int read(int descriptor, void *to, int size))
STUB(CALL_WRITE, int write(int descriptor, const void *from, int size))
STUB(CALL_FSTAT, int fstat(int descriptor, struct file_status *status))
STUB(CALL_CHDIR, int chdir(const char *path))
STUB(CALL_MKDIR, int mkdir(const char *path))
STUB(CALL_MKNOD, int mknod(const char *path, int major, int minor))
STUB(CALL_LINK, int link(const char *existing, const char *path))
STUB(CALL_UNLINK, int unlink(const char *path))
STUB(CALL_LIST_PROCESSES, int list_processes(struct process_status *rows, int capacity))
STUB(CALL_TRY_WAIT, int try_wait(void))
STUB(CALL_FORK_AT_AGE, int fork_at_age(int ticks))
STUB(CALL_TICK_PROGRESS, int tick_progress(void))
STUB(CALL_LINE_WAS_STOPPED, int line_was_stopped(void))
