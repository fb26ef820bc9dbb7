#include "user/lib/program.h"

void main(int count, char **words) {
  if (count < 2) fail("usage: kill PID...\n");
  for (int index = 1; index < count; index++) {
    uint32_t pid;
    if (!parse_count(words[index], &pid)) {
      print_error("kill: %s: not a process id\n", words[index]);
    } else if (kill(pid) < 0) {
      print_error("kill: %u: %s\n", pid, pid == 1 ? "init cannot be killed" : "no such process");
    }
  }
}
