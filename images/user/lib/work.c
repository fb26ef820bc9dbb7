#include "user/lib/work.h"

#include "user/lib/program.h"

enum {
  // The app's machine runs 2,000,000 instructions in a tick, and the kernel needs a few of them.
  STEPS_PER_TICK = 499500,
  // Keeps a job going past its last tick even if that tick comes a little late.
  SLIVER_UNITS = 1500,
  // An evader looks at the clock this often, and stops this far into a tick.
  GLANCE_UNITS = 250,
  LAST_SAFE_UNIT = 8750,
};

// Steps a random number generator. In assembly, a step is four instructions with any compiler.
static void compute(uint32_t steps) {
  uint32_t state = steps;
  if (steps == 0) return;
  __asm__ volatile("1: imul $1664525, %0, %0; add $1013904223, %0; dec %1; jnz 1b"
                   : "+r"(state), "+r"(steps));
}

void work(uint32_t units) {
  for (; units >= UNITS_PER_TICK; units -= UNITS_PER_TICK) compute(STEPS_PER_TICK);
  compute(units * (STEPS_PER_TICK / 100) / (UNITS_PER_TICK / 100));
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
