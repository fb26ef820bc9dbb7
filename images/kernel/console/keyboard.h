// Keys from the serial port, kept until the console has room for them. A long paste waits here, and
// not in the port, so that Ctrl+\ can overtake it.
#pragma once

#include <stdbool.h>

enum key {
  KEY_END_OF_INPUT = 0x04,   // Ctrl+D
  KEY_LIST_PROCESSES = 0x10, // Ctrl+P
  KEY_ERASE_LINE = 0x15,     // Ctrl+U
  KEY_STOP = 0x1C,           // Ctrl+backslash
  KEY_DELETE = 0x7F,
};

// Takes what the port has. True if KEY_STOP was among it, and then all earlier keys are forgotten.
bool keyboard_poll(void);

// False if no key waits. Every kind of line ending comes out as '\n'.
bool keyboard_next(char *key);
