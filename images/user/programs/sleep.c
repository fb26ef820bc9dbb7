#include "user/lib/program.h"

void main(int count, char **words) {
  uint32_t duration;
  if (count != 2 || !parse_count(words[1], &duration)) fail("usage: sleep TICKS\n");
  sleep(duration);
}
