// The interrupt controllers: the local APIC, which has the timer, and the I/O APIC for devices.
#pragma once

#include <stdint.h>

enum { TIMER_VECTOR = 32, CONSOLE_VECTOR = 36, SPURIOUS_VECTOR = 255 };

void apic_init(void);
void apic_start_timer(void);
void apic_end_interrupt(void);

// How much of this tick has passed, from 0 to UNITS_PER_TICK.
uint32_t apic_tick_progress(void);
