// Reading a static i386 ELF program from a file.
#pragma once

#include "kernel/memory/space.h"

struct program {
  uint32_t inode;
  uint32_t entry;
  uint32_t end; // of the highest segment, in memory
  uint32_t segment_table;
  uint32_t segment_count;
};

// Checks the whole file, so that elf_load() cannot fail. False if it is not a sound program.
bool elf_inspect(uint32_t inode, struct program *program);

// The space must be zeroed, and reach at least to `program->end`.
void elf_load(const struct program *program, struct space *space);
