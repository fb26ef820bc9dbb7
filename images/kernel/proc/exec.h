#pragma once

#include "kernel/proc/proc.h"

// Gives the process a new memory image, name and user registers. If it fails, nothing has changed.
bool load_program(struct proc *process, const char *path, const char *const *arguments, int count);

// For use at boot: panics unless the absolute `path` is a sound program.
void require_program(const char *path);
