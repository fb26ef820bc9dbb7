#include "kernel/fs/cache.h"

#include "common/text.h"

// Block n can only be in slot n % SLOTS, so there is no search. The usual xv6 disk fits whole.
enum { SLOTS = 1024 };

static struct slot {
  uint32_t block;
  bool filled, changed;
  _Alignas(4) uint8_t bytes[BLOCK_SIZE];
} slots[SLOTS];

static bool any_changed;

static void write_back(struct slot *slot) {
  if (slot->changed) ata_write(slot->block, slot->bytes);
  slot->changed = false;
}

static struct slot *slot_for(uint32_t block, bool need_contents) {
  struct slot *slot = &slots[block % SLOTS];
  if (slot->filled && slot->block == block) return slot;
  write_back(slot);
  if (need_contents) ata_read(block, slot->bytes);
  slot->block = block;
  slot->filled = true;
  return slot;
}

static void *change(struct slot *slot) {
  slot->changed = any_changed = true;
  return slot->bytes;
}

const void *block_view(uint32_t block) {
  return slot_for(block, true)->bytes;
}

void *block_edit(uint32_t block) {
  return change(slot_for(block, true));
}

void block_clear(uint32_t block) {
  memset(change(slot_for(block, false)), 0, BLOCK_SIZE);
}

void cache_flush(void) {
  if (!any_changed) return;
  for (int index = 0; index < SLOTS; index++) write_back(&slots[index]);
  any_changed = false;
}
