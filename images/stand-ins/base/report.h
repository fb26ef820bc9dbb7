// The line that the handout asks for, and what students print in its place. The build defines
// WORDING, TICK_MS and NAMES.
#pragma once

#include "kernel/console/print.h"
#include "kernel/proc/proc.h"

enum wording { HANDOUT, SILENT, OWN_WORDS, ALL_AS_SPIN, NO_NAME };

int strncmp(const char *left, const char *right, size_t limit);

static inline bool is_spin(const struct proc *process) {
  return strncmp(process->name, "spin", sizeof "spin") == 0;
}

static inline void report(const struct proc *process, int level, int used) {
  static const char *const names[] = {NAMES};
  const enum wording wording = WORDING;
  int pid = process->pid, ms = used * TICK_MS;
  if (wording == ALL_AS_SPIN || (wording == HANDOUT && is_spin(process))) {
    cprintf("Process spin %d has consumed %d ms in %s\n", pid, ms, names[level]);
  } else if (wording == NO_NAME) {
    cprintf("Process %d has consumed %d ms in %s\n", pid, ms, names[level]);
  } else if (wording == OWN_WORDS) {
    cprintf("pid [ %d ] now in q%d\n", pid, level + 1);
  }
}
