// A CPU-bound job. The kernel prints a line for each tick that it charges to this name.
#include "user/lib/program.h"
#include "user/lib/work.h"

void main(int count, char **words) {
  uint32_t units;
  if (count != 2 || !parse_count(words[1], &units)) {
    fail("usage: spin N   (N from 0 to 2147483647; 10000 is one tick of work)\n");
  }
  work_whole_ticks(units);
}
