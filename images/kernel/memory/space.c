#include "kernel/memory/space.h"

#include "common/text.h"
#include "kernel/cpu/x86.h"
#include "kernel/memory/pages.h"

enum { TABLE_ENTRIES = 1024, USER_ACCESS = PAGE_PRESENT | PAGE_WRITABLE | PAGE_USER };

// The kernel's half is made of 4 MB pages, so it needs no page tables. entry.S began filling it.
_Alignas(PAGE_SIZE) uint32_t kernel_directory[TABLE_ENTRIES];

static const uint32_t *active_directory;

static void activate(const uint32_t *directory) {
  active_directory = directory;
  load_page_directory(to_physical(directory));
}

void space_init(void) {
  const uint32_t access = PAGE_PRESENT | PAGE_WRITABLE | PAGE_LARGE | PAGE_GLOBAL;
  for (uint32_t physical = 0; physical < MAX_MEMORY; physical += LARGE_PAGE_SIZE) {
    kernel_directory[(KERNEL_BASE + physical) / LARGE_PAGE_SIZE] = physical | access;
  }
  kernel_directory[DEVICE_BASE / LARGE_PAGE_SIZE] = DEVICE_BASE | access | PAGE_UNCACHED;
  kernel_directory[0] = 0;
  activate(kernel_directory);
}

static void *page_of(uint32_t entry) {
  return entry & PAGE_PRESENT ? from_physical(entry / PAGE_SIZE * PAGE_SIZE) : NULL;
}

// NULL if there is no page table for that address.
static uint32_t *entry_for(const struct space *space, uint32_t address) {
  uint32_t *table = page_of(space->directory[address / LARGE_PAGE_SIZE]);
  return table == NULL ? NULL : &table[address / PAGE_SIZE % TABLE_ENTRIES];
}

void *space_locate(const struct space *space, uint32_t address) {
  const uint32_t *entry = entry_for(space, address);
  char *page = entry == NULL ? NULL : page_of(*entry);
  return page == NULL ? NULL : page + address % PAGE_SIZE;
}

static void *add_page(struct space *space, uint32_t address) {
  uint32_t *table_entry = &space->directory[address / LARGE_PAGE_SIZE];
  if (*table_entry == 0) *table_entry = to_physical(page_take()) | USER_ACCESS;
  void *page = page_take();
  *entry_for(space, address) = to_physical(page) | USER_ACCESS;
  return page;
}

void space_remove_page(struct space *space, uint32_t address) {
  uint32_t *entry = entry_for(space, address);
  if (entry == NULL || *entry == 0) return;
  page_give_back(page_of(*entry));
  *entry = 0;
}

// Allows for the page tables, and for a directory.
static bool can_grow(uint32_t from, uint32_t to) {
  if (to >= KERNEL_BASE) return false;
  uint32_t pages = (round_up_to_page(to) - round_up_to_page(from)) / PAGE_SIZE;
  return pages + pages / TABLE_ENTRIES + 2 <= pages_available();
}

static void grow(struct space *space, uint32_t size) {
  uint32_t first_new_page = round_up_to_page(space->size);
  // The rest of the last page may hold what was there before the space shrank.
  void *rest = space_locate(space, space->size);
  if (rest != NULL) memset(rest, 0, smaller(size, first_new_page) - space->size);
  for (uint32_t at = first_new_page; at < size; at += PAGE_SIZE) add_page(space, at);
}

static void shrink(struct space *space, uint32_t size) {
  for (uint32_t at = round_up_to_page(size); at < space->size; at += PAGE_SIZE) {
    space_remove_page(space, at);
  }
  uint32_t tables_kept = (size + LARGE_PAGE_SIZE - 1) / LARGE_PAGE_SIZE;
  for (uint32_t table = tables_kept; table * LARGE_PAGE_SIZE < space->size; table++) {
    if (space->directory[table] != 0) page_give_back(page_of(space->directory[table]));
    space->directory[table] = 0;
  }
  // Loading the directory again makes the CPU forget the pages that are gone.
  if (space->directory == active_directory) activate(space->directory);
}

bool space_resize(struct space *space, uint32_t size) {
  if (size > space->size) {
    if (!can_grow(space->size, size)) return false;
    grow(space, size);
  } else if (size < space->size) {
    shrink(space, size);
  }
  space->size = size;
  return true;
}

static struct space empty_space(void) {
  return (struct space){.directory = memcpy(page_take(), kernel_directory, PAGE_SIZE)};
}

bool space_create(struct space *space, uint32_t size) {
  if (!can_grow(0, size)) return false;
  *space = empty_space();
  grow(space, size);
  space->size = size;
  return true;
}

bool space_clone(struct space *copy, const struct space *original) {
  if (!can_grow(0, original->size)) return false;
  *copy = empty_space();
  copy->size = original->size;
  for (uint32_t at = 0; at < original->size; at += PAGE_SIZE) {
    const void *page = space_locate(original, at);
    if (page != NULL) memcpy(add_page(copy, at), page, PAGE_SIZE);
  }
  return true;
}

void space_destroy(struct space *space) {
  if (space->directory == NULL) return;
  if (space->directory == active_directory) activate(kernel_directory);
  shrink(space, 0);
  page_give_back(space->directory);
  *space = (struct space){0};
}

void space_activate(const struct space *space) {
  if (space->directory != active_directory) activate(space->directory);
}

bool space_owns(const struct space *space, uint32_t address, uint32_t size) {
  if (address > space->size || size > space->size - address) return false;
  for (uint32_t at = address; at < address + size; at = round_up_to_page(at + 1)) {
    if (space_locate(space, at) == NULL) return false;
  }
  return true;
}
