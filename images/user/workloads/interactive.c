// A job like an editor: it computes briefly, then waits.
#include "user/lib/program.h"
#include "user/lib/work.h"

void main(int count, char **words) {
  uint32_t rounds, units = BURST_UNITS, pause = PAUSE_TICKS;
  if (count < 2 || count > 4 || !parse_count(words[1], &rounds) ||
      (count > 2 && !parse_count(words[2], &units)) ||
      (count > 3 && !parse_count(words[3], &pause))) {
    fail("usage: interactive ROUNDS [N [SLEEP]]   (each round: N of work, then SLEEP ticks)\n");
  }
  work_and_pause(rounds, units, pause);
}
