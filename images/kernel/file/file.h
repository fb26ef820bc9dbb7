// Open files: what a descriptor refers to. fork() and dup() share one, offset and all.
#pragma once

#include <stdbool.h>

#include "common/abi.h"

struct file;

// NULL on failure. `mode` is that of open().
struct file *file_open(uint32_t base, const char *path, uint32_t mode);
bool file_open_pipe(struct file **reader, struct file **writer);

struct file *file_share(struct file *file);
void file_close(struct file *file);

// These return what their system calls do.
int file_read(struct file *file, char *to, uint32_t size);
int file_write(struct file *file, const char *from, uint32_t size);
int file_describe(const struct file *file, struct file_status *status);
