// Named as in xv6, where a crash in this file is the fault of its caller.
#include "kernel.h"

bool same(const char *left, const char *right) {
  while (*left && *left == *right) left++, right++;
  return *left == *right;
}

#ifdef __clang__
// clang calls this to clear a struct.
void *memset(void *start, int byte, unsigned length) {
  while (length > 0) ((char *)start)[--length] = byte;
  return start;
}
#endif
