// A crash in here must be blamed on the caller, so the file and the function have xv6's names.
#include <stddef.h>

int strncmp(const char *left, const char *right, size_t limit) {
  for (size_t at = 0; at < limit; at++) {
    if (left[at] != right[at]) return left[at] - right[at];
    if (left[at] == '\0') break;
  }
  return 0;
}
