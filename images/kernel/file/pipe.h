#pragma once

#include <stdbool.h>
#include <stdint.h>

struct pipe;

// Both ends start open. NULL if there is no memory.
struct pipe *pipe_create(void);
void pipe_close_end(struct pipe *pipe, bool writing_end);

// Sleeps until there is something to read. 0 means that the writing end is closed.
int pipe_read(struct pipe *pipe, char *to, uint32_t size);

// Sleeps until everything is written. Fails if the reading end is closed.
int pipe_write(struct pipe *pipe, const char *from, uint32_t size);
