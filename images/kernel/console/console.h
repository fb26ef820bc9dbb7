// The console device: echo, line editing and the control keys.
#pragma once

#include <stdint.h>

// Moves input from the serial port into the line buffer, as far as there is room.
void console_take_input(void);

// Sleeps until a line is complete, and reads no further than its end. 0 means Ctrl+D.
int console_read(char *to, uint32_t size);
int console_write(const char *from, uint32_t size);

// How often Ctrl+\ has been pressed. The shell gives up the rest of its line when this changes.
extern uint32_t stop_count;
