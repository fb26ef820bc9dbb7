// A job that sinks while it is CPU-bound, and then needs a boost to be treated as interactive.
#include "user/lib/program.h"
#include "user/lib/work.h"

void main(int count, char **words) {
  uint32_t units, rounds;
  if (count != 3 || !parse_count(words[1], &units) || !parse_count(words[2], &rounds)) {
    fail("usage: phases N ROUNDS   (N of work, then ROUNDS interactive rounds)\n");
  }
  work_whole_ticks(units);
  work_and_pause(rounds, BURST_UNITS, PAUSE_TICKS);
}
