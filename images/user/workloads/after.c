// Makes a job arrive late. The kernel keeps the appointment, so a busy CPU does not delay it.
#include "user/lib/program.h"

void main(int count, char **words) {
  uint32_t delay;
  if (count < 3 || !parse_count(words[1], &delay)) fail("usage: after TICKS PROGRAM [WORD...]\n");

  int child = fork_at_age(delay);
  if (child < 0) fail("after: cannot start another process\n");
  if (child == 0) become(words + 2);
  wait();
}
