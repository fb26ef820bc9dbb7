// The two serial ports. The first is the console, and the second carries scheduling events.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum serial_port { CONSOLE_PORT = 0x3F8, EVENT_PORT = 0x2F8 };

void serial_init(void);
void serial_write(int port, const char *text, size_t length);

// Takes one byte of console input, if there is one.
bool serial_read(char *byte);
