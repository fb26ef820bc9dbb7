// CPU work for the workloads, measured in units of which UNITS_PER_TICK fill one tick.
#pragma once

#include <stdint.h>

// Computes. It neither sleeps nor reads a clock, so under another emulator it takes another time.
void work(uint32_t units);

// Works for so long that a whole number of ticks is charged as exactly that number.
void work_whole_ticks(uint32_t units);

// `rounds` times: works, then sleeps as if it waited for the user.
void work_and_pause(uint32_t rounds, uint32_t units, uint32_t pause);
enum { BURST_UNITS = 2000, PAUSE_TICKS = 2 };

// Works, but sleeps across the timer interrupt that would use up a quantum of this many ticks.
void work_evading(uint32_t units, uint32_t quantum);
