// The stand-ins are kernels that look, from outside, like a student's xv6. They borrow the bundled
// kernel's memory, files and system calls, and this header takes the place of its own.
#pragma once

#include <stddef.h>

#include "common/abi.h"
#include "kernel/cpu/trap.h"
#include "kernel/cpu/x86.h"
#include "kernel/memory/space.h"

// A scheduler names its own. They come last, so that all other files are compiled only once.
#ifndef SCHEDULING_FIELDS
#define SCHEDULING_FIELDS
#endif

enum process_state { UNUSED, EMBRYO, SLEEPING, RUNNABLE, RUNNING, ZOMBIE };

struct proc {
  int pid;
  enum process_state state;
  char name[PROCESS_NAME_SIZE];
  struct proc *parent;
  const void *chan;
  int killed;

  struct space space;
  struct trap_frame *frame;
  void *paused_at;
  uint32_t directory;
  struct file *files[MAX_DESCRIPTORS];

  SCHEDULING_FIELDS
};

struct cpu {
  void *scheduler_paused_at;
  struct proc *proc;
};

extern struct cpu cpus[1];
#define current (cpus[0].proc)

extern uint32_t ticks;

_Noreturn void scheduler(void);

// The scheduler's share of a timer interrupt. True if `running`, which may be NULL, should yield.
bool on_timer(struct proc *running);

void yield(void);

// False if the process has been killed.
bool sleep_on(const void *event);
void wake_all(const void *event);
