// The disk as a whole, in the format of xv6 revision 11:
//
//   unused | superblock | log | inodes | bitmap | data
#pragma once

#include "kernel/console/print.h"
#include "kernel/fs/cache.h"

enum { NO_BLOCK = 0, INODE_SIZE = 64, INODES_PER_BLOCK = BLOCK_SIZE / INODE_SIZE };
enum { MAX_INODES = 65536 }; // a directory entry has 16 bits for one

struct superblock {
  uint32_t blocks, data_blocks, inodes, log_blocks;
  uint32_t log_start, inode_start, bitmap_start;
};

extern struct superblock volume;

// No program can cause this: it means that the disk was already wrong when it was booted.
#define disk_damaged(...) panic("The disk is damaged: " __VA_ARGS__)

// Checks the layout and replays the log. Panics if the disk cannot be used.
void volume_mount(void);

// Returns a block of zeros, or NO_BLOCK if the disk is full.
uint32_t block_allocate(void);
void block_free(uint32_t block);

// Returns `block`, after checking that a file may own it.
uint32_t data_block(uint32_t block);
