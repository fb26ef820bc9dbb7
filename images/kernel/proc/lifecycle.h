// How processes begin and end. Results are those of the system calls: -1 is failure.
#pragma once

#include "kernel/proc/proc.h"

void start_init_process(void);

// The child arrives once the caller is `age` ticks old. With 0 this is an ordinary fork.
int process_fork(uint32_t age);

_Noreturn void process_exit(void);

// Collects a child that has ended. If none has yet, it either sleeps or returns 0.
int process_wait(bool may_sleep);

int process_kill(int pid);

// Kills everything but init and the shell that init started.
void kill_all_jobs(void);
