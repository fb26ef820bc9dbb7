// A job that sleeps just before its quantum ends. If waking earns a fresh one, it never sinks.
#include "user/lib/program.h"
#include "user/lib/work.h"

void main(int count, char **words) {
  uint32_t units, quantum;
  if (count != 3 || !parse_count(words[1], &units) || !parse_count(words[2], &quantum) ||
      quantum == 0) {
    fail("usage: gamer N TICKS   (N of work, sleeping before a quantum of TICKS ticks ends)\n");
  }
  work_evading(units, quantum);
}
