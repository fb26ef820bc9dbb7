#include "kernel/cpu/apic.h"

#include "common/abi.h"
#include "kernel/cpu/x86.h"

#define LOCAL_APIC(offset) (*(volatile uint32_t *)(0xFEE00000 + (offset)))
#define TASK_PRIORITY LOCAL_APIC(0x080)
#define END_OF_INTERRUPT LOCAL_APIC(0x0B0)
#define SPURIOUS_CONTROL LOCAL_APIC(0x0F0)
#define TIMER_CONTROL LOCAL_APIC(0x320)
#define TIMER_PERIOD LOCAL_APIC(0x380)
#define TIMER_REMAINING LOCAL_APIC(0x390)
#define TIMER_DIVIDER LOCAL_APIC(0x3E0)

#define IO_APIC_SELECT (*(volatile uint32_t *)0xFEC00000)
#define IO_APIC_VALUE (*(volatile uint32_t *)0xFEC00010)

enum {
  APIC_ENABLED = 1 << 8,
  TIMER_REPEATS = 1 << 17,
  DIVIDE_BY_ONE = 0xB,
  COUNTS_PER_TICK = 10000000,
  FIRST_ROUTE = 0x10,
  CONSOLE_LINE = 4,
  LEGACY_MASK_LOW = 0x21,
  LEGACY_MASK_HIGH = 0xA1,
};

static void route_to_this_cpu(uint32_t line, uint32_t vector) {
  IO_APIC_SELECT = FIRST_ROUTE + 2 * line + 1;
  IO_APIC_VALUE = 0;
  IO_APIC_SELECT = FIRST_ROUTE + 2 * line;
  IO_APIC_VALUE = vector;
}

void apic_init(void) {
  // A BIOS may have left the older 8259 controllers running.
  port_write(LEGACY_MASK_LOW, 0xFF);
  port_write(LEGACY_MASK_HIGH, 0xFF);

  SPURIOUS_CONTROL = APIC_ENABLED | SPURIOUS_VECTOR;
  TASK_PRIORITY = 0;
  route_to_this_cpu(CONSOLE_LINE, CONSOLE_VECTOR);
}

void apic_start_timer(void) {
  TIMER_DIVIDER = DIVIDE_BY_ONE;
  TIMER_CONTROL = TIMER_REPEATS | TIMER_VECTOR;
  TIMER_PERIOD = COUNTS_PER_TICK;
}

void apic_end_interrupt(void) {
  END_OF_INTERRUPT = 0;
}

uint32_t apic_tick_progress(void) {
  return (COUNTS_PER_TICK - TIMER_REMAINING) / (COUNTS_PER_TICK / UNITS_PER_TICK);
}
