// Lists each process with its queue, the ticks left of its quantum and the ticks it was charged.
#include "user/lib/program.h"

static struct process_status rows[MAX_PROCESSES];

void main(int count, char **words) {
  (void)words;
  if (count > 1) fail("usage: ps\n");
  int listed = list_processes(rows, MAX_PROCESSES);
  print(PROCESS_TABLE_HEADING);
  for (int index = 0; index < listed; index++) print(PROCESS_TABLE_ROW(rows[index]));
}
