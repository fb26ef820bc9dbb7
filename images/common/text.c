#include "common/text.h"

void *memcpy(void *to, const void *from, size_t size) {
  void *cursor = to;
  size_t words = size / 4, bytes = size % 4;
  __asm__ volatile("rep movsl" : "+D"(cursor), "+S"(from), "+c"(words) : : "memory");
  __asm__ volatile("rep movsb" : "+D"(cursor), "+S"(from), "+c"(bytes) : : "memory");
  return to;
}

void *memset(void *to, int byte, size_t size) {
  void *cursor = to;
  __asm__ volatile("rep stosb" : "+D"(cursor), "+c"(size) : "a"(byte) : "memory");
  return to;
}

bool same_bytes(const void *a, const void *b, size_t size) {
  const uint8_t *left = a, *right = b;
  for (size_t at = 0; at < size; at++) {
    if (left[at] != right[at]) return false;
  }
  return true;
}

bool same_text(const char *a, const char *b) {
  return same_bytes(a, b, text_length(b) + 1);
}

size_t text_length(const char *text) {
  size_t length = 0;
  while (text[length] != '\0') length++;
  return length;
}

bool text_contains(const char *text, char wanted) {
  for (; *text != '\0'; text++) {
    if (*text == wanted) return true;
  }
  return false;
}

void copy_text(char *to, const char *from, size_t capacity) {
  size_t length = smaller(text_length(from), capacity - 1);
  memcpy(to, from, length);
  to[length] = '\0';
}

bool parse_count(const char *text, uint32_t *count) {
  uint64_t value = 0;
  do {
    if (*text < '0' || *text > '9') return false;
    value = value * 10 + (*text - '0');
    if (value > INT32_MAX) return false;
  } while (*++text != '\0');
  *count = value;
  return true;
}
