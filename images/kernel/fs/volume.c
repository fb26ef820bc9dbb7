#include "kernel/fs/volume.h"

#include "common/text.h"

enum { SUPERBLOCK = 1, BITS_PER_BLOCK = BLOCK_SIZE * 8 };

struct log_header {
  uint32_t count;
  uint32_t homes[BLOCK_SIZE / 4 - 1];
};

struct superblock volume;

static uint32_t data_start;
static uint32_t search_start; // no block below this one is free

static uint32_t blocks_for(uint32_t items, uint32_t per_block) {
  return items / per_block + (items % per_block != 0);
}

// Revision 8 has only the four counts, and the rest of its superblock is zero.
static bool is_revision_8(void) {
  return volume.log_start == 0 && volume.inode_start == 0 && volume.bitmap_start == 0 &&
         volume.inodes > 0 && volume.data_blocks > 0 && volume.data_blocks < volume.blocks;
}

static bool layout_is_sound(void) {
  uint64_t log_end = (uint64_t)volume.log_start + volume.log_blocks;
  uint64_t inode_end = (uint64_t)volume.inode_start + blocks_for(volume.inodes, INODES_PER_BLOCK);
  uint64_t bitmap_end = (uint64_t)volume.bitmap_start + blocks_for(volume.blocks, BITS_PER_BLOCK);
  return volume.inodes > 1 && volume.inodes <= MAX_INODES && volume.log_start > SUPERBLOCK &&
         log_end <= volume.inode_start && inode_end <= volume.bitmap_start &&
         bitmap_end < volume.blocks;
}

// We keep no journal, but the disk may come from a kernel that was stopped half way through one.
static void replay_log(void) {
  if (volume.log_blocks == 0) return;
  struct log_header header = *(const struct log_header *)block_view(volume.log_start);
  if (header.count == 0) return;
  if (header.count >= volume.log_blocks || header.count > COUNT_OF(header.homes)) {
    disk_damaged("its log claims to hold %d blocks.", (int)header.count);
  }

  for (uint32_t index = 0; index < header.count; index++) {
    uint32_t home = header.homes[index];
    if (home < volume.inode_start || home >= volume.blocks) {
      disk_damaged("its log refers to block %u.", home);
    }
    uint8_t contents[BLOCK_SIZE];
    memcpy(contents, block_view(volume.log_start + 1 + index), BLOCK_SIZE);
    memcpy(block_edit(home), contents, BLOCK_SIZE);
  }
  cache_flush(); // the blocks must be home before the log forgets them
  block_clear(volume.log_start);
}

void volume_mount(void) {
  uint32_t capacity = ata_probe();
  if (capacity <= SUPERBLOCK) panic("The disk is cut off: it ends before its superblock.");
  volume = *(const struct superblock *)block_view(SUPERBLOCK);

  if (is_revision_8()) {
    panic("The disk has the format of xv6 revision 8. This kernel reads that of revision 11.");
  }
  if (!layout_is_sound()) {
    panic("The disk is damaged, or is not an xv6 file system: its superblock makes no sense.");
  }
  if (volume.blocks > capacity) {
    panic("The disk is cut off: it has %u of its %u blocks.", capacity, volume.blocks);
  }
  search_start = data_start = volume.bitmap_start + blocks_for(volume.blocks, BITS_PER_BLOCK);
  replay_log();
}

uint32_t data_block(uint32_t block) {
  if (block < data_start || block >= volume.blocks) {
    disk_damaged("a file refers to block %u, which is not a data block.", block);
  }
  return block;
}

static bool is_used(uint32_t block) {
  const uint8_t *bits = block_view(volume.bitmap_start + block / BITS_PER_BLOCK);
  return bits[block % BITS_PER_BLOCK / 8] >> block % 8 & 1;
}

static void flip_bit(uint32_t block) {
  uint8_t *bits = block_edit(volume.bitmap_start + block / BITS_PER_BLOCK);
  bits[block % BITS_PER_BLOCK / 8] ^= 1 << block % 8;
}

uint32_t block_allocate(void) {
  while (search_start < volume.blocks && is_used(search_start)) search_start++;
  if (search_start == volume.blocks) return NO_BLOCK;
  flip_bit(search_start);
  block_clear(search_start);
  return search_start++;
}

void block_free(uint32_t block) {
  if (!is_used(data_block(block))) disk_damaged("block %u is in a file, but marked free.", block);
  flip_bit(block);
  search_start = smaller(search_start, block);
}
