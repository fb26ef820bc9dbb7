#include "kernel/syscall/user.h"

#include "kernel/memory/layout.h"
#include "kernel/proc/proc.h"

bool is_user_memory(const void *start, int size) {
  return size >= 0 && space_owns(&current->space, (uint32_t)start, size);
}

bool is_user_text(const char *text) {
  for (const char *at = text; (uint32_t)at < current->space.size && at - text < PAGE_SIZE; at++) {
    bool enters_page = at == text || (uint32_t)at % PAGE_SIZE == 0;
    if (enters_page && !is_user_memory(at, 1)) return false;
    if (*at == '\0') return true;
  }
  return false;
}
