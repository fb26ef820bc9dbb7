// The system calls. Every one returns -1 when it fails.
#pragma once

#include "common/abi.h"

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };

int fork(void);
_Noreturn void exit(void);
int wait(void);
int kill(int pid);
int exec(const char *path, char *const *arguments);
int getpid(void);
void *sbrk(int change);
int sleep(int ticks);
int uptime(void);

int open(const char *path, int mode);
int close(int descriptor);
int dup(int descriptor);
int pipe(int ends[2]);
int read(int descriptor, void *to, int size);
int write(int descriptor, const void *from, int size);
int fstat(int descriptor, struct file_status *status);

int chdir(const char *path);
int mkdir(const char *path);
int mknod(const char *path, int major, int minor);
int link(const char *existing, const char *path);
int unlink(const char *path);

// The rest are not in MIT's xv6.

// Returns how many rows it filled.
int list_processes(struct process_status *rows, int capacity);
// Like wait(), but returns 0 where that would sleep.
int try_wait(void);
// Like fork(), but the child arrives only when the caller is this many ticks old.
int fork_at_age(int ticks);
// How much of this tick has passed, from 0 to UNITS_PER_TICK.
int tick_progress(void);
// 1 if the user has pressed Ctrl+\ since anyone began to read a line from the console, else 0.
int line_was_stopped(void);
