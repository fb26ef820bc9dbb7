// The second IDE disk. It is polled, so no process ever sleeps in the file system.
#pragma once

#include <stdint.h>

enum { BLOCK_SIZE = 512 };

// Returns the size of the disk in blocks. Call it first.
uint32_t ata_probe(void);

void ata_read(uint32_t block, void *to);
void ata_write(uint32_t block, const void *from);
