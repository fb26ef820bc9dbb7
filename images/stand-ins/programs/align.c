// Sleeps until the uptime is a multiple of N, so that a test's jobs start on a known tick.
#include "user/lib/program.h"

void main(int count, char **words) {
  uint32_t period;
  if (count != 2 || !parse_count(words[1], &period) || period == 0) fail("usage: align N\n");
  sleep(period - uptime() % period);
}
