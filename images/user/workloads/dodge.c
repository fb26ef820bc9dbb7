// A job that is asleep at every timer interrupt, and so is never charged at all.
#include "user/lib/program.h"
#include "user/lib/work.h"

void main(int count, char **words) {
  uint32_t units;
  if (count != 2 || !parse_count(words[1], &units)) {
    fail("usage: dodge N   (N of work, sleeping just before every tick)\n");
  }
  work_evading(units, 1);
}
