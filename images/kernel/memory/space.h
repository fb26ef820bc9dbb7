// Address spaces: one for each process, all sharing the kernel's upper half.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct space {
  uint32_t *directory;
  uint32_t size; // the program owns the addresses below this, apart from its guard page
};

void space_init(void);

// These three fail, and change nothing, if there is too little memory.
bool space_create(struct space *space, uint32_t size);
bool space_clone(struct space *copy, const struct space *original);
bool space_resize(struct space *space, uint32_t size);

void space_destroy(struct space *space);
void space_activate(const struct space *space);

// Leaves a hole at `address`. The space must not be the active one.
void space_remove_page(struct space *space, uint32_t address);

// Where the kernel can reach a byte of any space, active or not. NULL if no page is there.
void *space_locate(const struct space *space, uint32_t address);

bool space_owns(const struct space *space, uint32_t address, uint32_t size);
