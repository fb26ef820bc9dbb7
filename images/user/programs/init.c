// The first process: it opens the console, keeps a shell running and collects orphans.
#include "user/lib/program.h"

enum { RETRY_TICKS = 50 };

static void open_console(void) {
  mknod("/console", CONSOLE_MAJOR, 1); // fails harmlessly if it is there
  if (open("/console", OPEN_READ_WRITE) != STANDARD_INPUT) exit();
  dup(STANDARD_INPUT);
  dup(STANDARD_INPUT);
}

static int start_shell(void) {
  int shell = fork();
  if (shell != 0) return shell;
  exec("/sh", (char *[]){"sh", NULL});
  print_error("init: cannot run /sh. Restart the machine to get a fresh disk.\n");
  sleep(RETRY_TICKS);
  exit();
}

void main(int count, char **words) {
  (void)count, (void)words;
  if (getpid() != 1) fail("init: already running as process 1\n");
  open_console();

  for (int shell = -1;;) {
    if (shell < 0) shell = start_shell();
    // With no room for a shell, an orphan's end makes some.
    int ended = wait();
    if (ended < 0) {
      sleep(RETRY_TICKS);
    } else if (ended == shell) {
      shell = -1;
    } else {
      print("zombie!\n");
    }
  }
}
