#include "kernel/memory/pages.h"

#include "common/text.h"
#include "kernel/console/print.h"

extern char kernel_end[];

// Pages are used again before new ones are broken into, so memory is touched only when needed.
static char *untouched = kernel_end;
static void **returned; // each of these pages begins with a pointer to the next
static uint32_t available;

void pages_init(uint32_t memory_end) {
  if (memory_end < to_physical(kernel_end)) panic("There is too little memory for the kernel.");
  available = (memory_end - to_physical(kernel_end)) / PAGE_SIZE;
}

uint32_t pages_available(void) {
  return available;
}

void *page_take(void) {
  if (available == 0) panic("The kernel took a page without checking that one was free.");
  available--;

  void *page = returned;
  if (page != NULL) {
    returned = *returned;
  } else {
    page = untouched;
    untouched += PAGE_SIZE;
  }
  return memset(page, 0, PAGE_SIZE);
}

void page_give_back(void *page) {
  *(void **)page = returned;
  returned = page;
  available++;
}
