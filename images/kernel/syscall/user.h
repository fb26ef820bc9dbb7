// Nothing that a program passes is trusted. While it makes a call its address space is the active
// one, so the kernel can use an address directly once these have approved it.
#pragma once

#include <stdbool.h>

// Address 0 is as good as any other, and a negative size is never approved.
bool is_user_memory(const void *start, int size);

// At most a page long, so that no path can keep the kernel busy with interrupts off.
bool is_user_text(const char *text);
