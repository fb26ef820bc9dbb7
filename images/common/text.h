// The few memory and string functions that the kernel and the programs need.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline uint32_t smaller(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

// The compiler emits calls to these two, so they keep their standard names.
void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);

bool same_bytes(const void *a, const void *b, size_t size);
bool same_text(const char *a, const char *b);
size_t text_length(const char *text);
bool text_contains(const char *text, char wanted);

// Cuts the text if it must, and always ends it with a NUL.
void copy_text(char *to, const char *from, size_t capacity);

// Accepts decimal digits only, up to INT32_MAX.
bool parse_count(const char *text, uint32_t *count);
