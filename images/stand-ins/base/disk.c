#include "base/disk.h"

#include "kernel/proc/proc.h"

#define APIC_COMMAND (*(volatile uint32_t *)0xFEE00300)
enum { INTERRUPT_THIS_CPU = 1 << 18 };

static uint32_t transfers;

// The interrupt comes as soon as interrupts are on again, as an emulated disk's does.
void wait_for_disk(void) {
  APIC_COMMAND = INTERRUPT_THIS_CPU | DISK_VECTOR;
  for (uint32_t before = transfers; transfers == before;) {
    if (!sleep_on(&transfers)) return;
  }
}

void disk_interrupt(void) {
  transfers++;
  wake_all(&transfers);
}
