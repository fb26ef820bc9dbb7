// The formatter behind cprintf() in the kernel and print() in programs.
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, position + 1)))

typedef void text_sink(int target, const char *text, size_t length);

// Knows %d %u %x %c %s and %%, with a width, which a minus sign aligns left.
// A result of up to 256 bytes reaches the sink in one piece.
void format(text_sink *sink, int target, const char *pattern, va_list values);
