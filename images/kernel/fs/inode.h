// Files without their names. The kernel passes inodes around by number, and their only copy is the
// one in the block cache.
#pragma once

#include <stdbool.h>

#include "common/abi.h"
#include "kernel/fs/volume.h"

enum { NO_INODE = 0, ROOT_INODE = 1 };
enum { DIRECT_BLOCKS = 12, INDIRECT_BLOCKS = BLOCK_SIZE / 4 };
enum { MAX_FILE_SIZE = (DIRECT_BLOCKS + INDIRECT_BLOCKS) * BLOCK_SIZE };

struct inode {
  int16_t type, major, minor, links;
  uint32_t size;
  uint32_t direct[DIRECT_BLOCKS];
  uint32_t indirect; // a block full of further block numbers
};

// Returns a copy. The inode must be in use.
struct inode inode_get(uint32_t number);

// Returns an empty file that is held and has no links, or NO_INODE if there is none left.
uint32_t inode_create(enum file_type type, int major, int minor);
void inode_add_links(uint32_t number, int change);

// Open files and current directories hold their inode. It is freed once it has neither holders nor
// links. inode_release() says whether that happened.
uint32_t inode_hold(uint32_t number);
bool inode_release(uint32_t number);

// Both return how many bytes they moved: fewer at the end of the file, or when it cannot grow.
// A write must not start past the end.
uint32_t inode_read(uint32_t number, uint32_t offset, void *to, uint32_t size);
uint32_t inode_write(uint32_t number, uint32_t offset, const void *from, uint32_t size);

// The disk block that holds the byte at `offset`, which must be inside the file.
uint32_t inode_block(const struct inode *inode, uint32_t offset);
