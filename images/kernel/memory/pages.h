// Physical memory, handed out a page at a time.
#pragma once

#include <stdint.h>

#include "kernel/memory/layout.h"

static inline void *from_physical(uint32_t physical) {
  return (void *)(physical + KERNEL_BASE);
}

static inline uint32_t to_physical(const void *pointer) {
  return (uint32_t)pointer - KERNEL_BASE;
}

static inline uint32_t round_up_to_page(uint32_t size) {
  return (size + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE;
}

void pages_init(uint32_t memory_end);
uint32_t pages_available(void);

// Returns a page of zeros. Check pages_available() first: then nothing has to be undone half way.
void *page_take(void);
void page_give_back(void *page);
