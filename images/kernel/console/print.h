#pragma once

#include "common/format.h"

PRINTF_LIKE(1) void cprintf(const char *pattern, ...);

// Reports on the console and the event port, then stops the machine. The message is one plain
// sentence with no newline, because the app shows it to the user.
PRINTF_LIKE(1) _Noreturn void panic(const char *pattern, ...);
