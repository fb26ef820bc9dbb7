// Scheduling events, one line each on the second serial port. The app draws nothing but these.
// docs/kernel.md has the format.
#pragma once

#include "kernel/sched/queue.h"

void trace_spawn(const struct proc *process);
void trace_rename(const struct proc *process);
void trace_queue(const struct proc *process, enum queue_cause cause, const char *end);
void trace_sleep(const struct proc *process);
void trace_exit(const struct proc *process);
void trace_boost(void);

// In these two, NULL stands for an idle CPU.
void trace_tick(const struct proc *running);
void trace_run(const struct proc *process);

// Reports a sleeper again if its level or quantum is no longer what trace_sleep() said.
void trace_sleeper_change(const struct proc *process);
