// A directory is a file full of struct directory_entry.
#pragma once

#include "kernel/fs/inode.h"

// Padded with NULs, as in an entry.
struct name {
  char bytes[FILE_NAME_LENGTH];
};

extern const struct name SELF_NAME, PARENT_NAME; // "." and ".."

bool is_directory(uint32_t inode);
bool directory_is_empty(uint32_t directory);

// NO_INODE if the name is not there.
uint32_t directory_find(uint32_t directory, const struct name *name);

// These two leave link counts alone. Adding fails if the directory cannot grow.
bool directory_add(uint32_t directory, const struct name *name, uint32_t inode);
void directory_remove(uint32_t directory, const struct name *name);
