// What the boot loader tells us. `information` is the physical address that it left in ebx.
#pragma once

#include <stdint.h>

const char *multiboot_command_line(uint32_t information);

// The physical address at which the memory that holds the kernel ends.
uint32_t multiboot_memory_end(uint32_t information);
