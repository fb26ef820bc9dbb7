#include "kernel/boot/multiboot.h"

#include "kernel/console/print.h"
#include "kernel/memory/pages.h"

enum { HAS_COMMAND_LINE = 1 << 2, HAS_MEMORY_MAP = 1 << 6, REGION_USABLE = 1 };

struct boot_information {
  uint32_t flags;
  uint32_t unused_before[3];
  uint32_t command_line;
  uint32_t unused_between[6];
  uint32_t map_size;
  uint32_t map;
};

struct __attribute__((packed)) region {
  uint32_t size_of_rest;
  uint64_t start;
  uint64_t length;
  uint32_t kind;
};

const char *multiboot_command_line(uint32_t information) {
  const struct boot_information *boot = from_physical(information);
  return boot->flags & HAS_COMMAND_LINE ? from_physical(boot->command_line) : "";
}

uint32_t multiboot_memory_end(uint32_t information) {
  const struct boot_information *boot = from_physical(information);
  uint32_t map_size = boot->flags & HAS_MEMORY_MAP ? boot->map_size : 0;

  for (uint32_t offset = 0; offset < map_size;) {
    const struct region *region = from_physical(boot->map + offset);
    uint64_t end = region->start + region->length;
    if (region->kind == REGION_USABLE && region->start <= KERNEL_LOAD && end > KERNEL_LOAD) {
      return end < MAX_MEMORY ? end : MAX_MEMORY;
    }
    offset += sizeof region->size_of_rest + region->size_of_rest;
  }
  panic("The boot loader did not say how much memory there is.");
}
