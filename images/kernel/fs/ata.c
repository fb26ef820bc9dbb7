#include "kernel/fs/ata.h"

#include "kernel/console/print.h"
#include "kernel/cpu/x86.h"

enum ata_register {
  DATA = 0x1F0,
  BLOCK_COUNT = 0x1F2,
  ADDRESS = 0x1F3, // three registers, lowest byte first
  DRIVE = 0x1F6,
  COMMAND = 0x1F7,
  STATUS = 0x1F7,
  CONTROL = 0x3F6,
};

enum ata_command { READ = 0x20, WRITE = 0x30, IDENTIFY = 0xEC };
enum ata_status { FAILED = 0x21, WANTS_DATA = 0x08, BUSY = 0x80, NO_CONTROLLER = 0xFF };

enum {
  SECOND_DRIVE_BY_BLOCK = 0xF0,
  NO_INTERRUPTS = 0x02,
  BLOCK_WORDS = BLOCK_SIZE / 4,
  CAPACITY_WORD = 30, // in the answer to IDENTIFY
  PATIENCE = 100000000,
};

static uint8_t settled_status(void) {
  for (uint32_t tries = 0; tries < PATIENCE; tries++) {
    uint8_t status = port_read(STATUS);
    if (!(status & BUSY)) return status;
  }
  panic("The disk does not answer.");
}

static void begin_transfer(enum ata_command command, uint32_t block) {
  port_write(DRIVE, SECOND_DRIVE_BY_BLOCK | block >> 24);
  port_write(BLOCK_COUNT, 1);
  for (int byte = 0; byte < 3; byte++) port_write(ADDRESS + byte, block >> 8 * byte);
  port_write(COMMAND, command);
  if ((settled_status() & (FAILED | WANTS_DATA)) != WANTS_DATA) {
    panic("The disk reported an error at block %u.", block);
  }
}

uint32_t ata_probe(void) {
  port_write(DRIVE, SECOND_DRIVE_BY_BLOCK);
  port_write(CONTROL, NO_INTERRUPTS);
  uint8_t status = port_read(STATUS);
  if (status == 0 || status == NO_CONTROLLER) {
    panic("There is no disk. The file system must be the second IDE disk.");
  }

  uint32_t identity[BLOCK_WORDS];
  begin_transfer(IDENTIFY, 0);
  port_read_words(DATA, identity, BLOCK_WORDS);
  return identity[CAPACITY_WORD];
}

void ata_read(uint32_t block, void *to) {
  begin_transfer(READ, block);
  port_read_words(DATA, to, BLOCK_WORDS);
}

void ata_write(uint32_t block, const void *from) {
  begin_transfer(WRITE, block);
  port_write_words(DATA, from, BLOCK_WORDS);
  if (settled_status() & FAILED) panic("The disk could not write block %u.", block);
}
