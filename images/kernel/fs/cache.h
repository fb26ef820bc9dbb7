// The block cache. A pointer from it is good only until the next call that may touch the disk.
// Nobody holds on to a block, so nothing is counted or locked.
#pragma once

#include "kernel/fs/ata.h"

const void *block_view(uint32_t block);
void *block_edit(uint32_t block);

// Fills the block with zeros, without reading it first.
void block_clear(uint32_t block);

// Writes all changes to the disk. scheduler() does so whenever the CPU has nothing else to do.
void cache_flush(void);
