// The tree of names. A path that does not begin with a slash starts at the directory `base`.
#pragma once

#include "kernel/fs/inode.h"

// NO_INODE if there is no such file.
uint32_t path_find(uint32_t base, const char *path);

// Returns the new inode, or NO_INODE if the name exists or there is no room.
uint32_t path_create(uint32_t base, const char *path, enum file_type type, int major, int minor);

bool path_link(uint32_t base, const char *existing, const char *path);
bool path_unlink(uint32_t base, const char *path);

// Use this in place of inode_release() for anything that has had a name.
void path_release(uint32_t inode);
