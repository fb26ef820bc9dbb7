#include "user/lib/work.h"

#include "user/lib/program.h"

enum {
  // The app's machine runs 2,000,000 instructions in a tick, and the kernel needs a few of them.
  INSTRUCTIONS_PER_TICK = 2000000 - 2200,
  STEPS_PER_TICK = INSTRUCTIONS_PER_TICK / 50,
  // Keeps a job going past its last tick even if that tick comes a little late.
  SLIVER_UNITS = 1200,
  // An evader looks at the clock this often, and stops this far into a tick.
  GLANCE_UNITS = 250,
  LAST_SAFE_UNIT = 8750,
};

// Adds up Fibonacci numbers. It is in assembly so that a step is 50 instructions with any compiler.
static void compute(uint32_t steps) {
  uint32_t even = 0, odd = 1;
  if (steps == 0) return;
  __asm__ volatile("1: .rept 24; lea (%0, %1), %0; lea (%0, %1), %1; .endr; dec %2; jnz 1b"
                   : "+r"(even), "+r"(odd), "+r"(steps));
}

void work(uint32_t units) {
  for (; units >= UNITS_PER_TICK; units -= UNITS_PER_TICK) compute(STEPS_PER_TICK);
  compute(units * STEPS_PER_TICK / UNITS_PER_TICK);
}

void work_whole_ticks(uint32_t units) {
  work(units);
  if (units >= UNITS_PER_TICK) work(SLIVER_UNITS);
}

void work_and_pause(uint32_t rounds, uint32_t units, uint32_t pause) {
  for (; rounds > 0; rounds--) {
    work(units);
    sleep(pause);
  }
}

void work_evading(uint32_t units, uint32_t quantum) {
  uint32_t charged = 0;
  int seen = uptime();
  while (units > 0) {
    int now = uptime();
    if (now != seen) charged++;
    seen = now;

    if (charged + 1 >= quantum && tick_progress() >= LAST_SAFE_UNIT) {
      sleep(1);
      charged = 0;
      seen = uptime();
    } else {
      uint32_t piece = smaller(units, GLANCE_UNITS);
      work(piece);
      units -= piece;
    }
  }
}
