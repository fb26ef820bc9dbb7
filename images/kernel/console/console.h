// The console device: echo, line editing and the control keys.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Moves input into the line buffer, as far as there is room.
void console_take_input(void);

// Sleeps until a line is complete, and reads no further than its end. 0 means Ctrl+D.
int console_read(char *to, uint32_t size);
int console_write(const char *from, uint32_t size);

// Set by Ctrl+\ until the next line is read, so that the shell gives up the rest of the last one.
extern bool line_was_stopped;
