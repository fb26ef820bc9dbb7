// The checker's test program, which it puts on a copy of a student's disk. It uses only calls that
// every xv6 has. Its one argument says what to do, from left to right:
//
//   7      work until it has been running at 7 timer interrupts
//   [...]  fork a child that does what is inside, and go on
//   w      wait for a child to end
//   s3     sleep for 3 ticks
//   ,      nothing: it parts two numbers
//
// So `[20][5[2]w5]` starts two jobs, of which the second later starts a third and waits for it.
// Forked jobs carry the name `spin` from birth and never wait for the disk.
#include "user/lib/program.h"

// Between two looks at the clock. The app's machine takes its timer interrupts between runs of
// 100,000 instructions, or at a call that comes first. This is a little longer, so that they find
// the job in user mode.
enum { TURNS_PER_LOOK = 55000 };

static void work(int ticks) {
  for (int seen = uptime(); ticks > 0;) {
    int turns = TURNS_PER_LOOK;
    __asm__ volatile("1: dec %0; jnz 1b" : "+r"(turns));
    int now = uptime();
    ticks -= now != seen;
    seen = now;
  }
}

static int take_number(const char **plan) {
  int number = 0;
  for (; **plan >= '0' && **plan <= '9'; ++*plan) number = number * 10 + **plan - '0';
  return number;
}

static const char *past_bracket(const char *plan) {
  for (int depth = 1; depth > 0 && *plan != '\0'; plan++) depth += (*plan == '[') - (*plan == ']');
  return plan;
}

void main(int count, char **words) {
  bool is_first = true;
  for (const char *plan = count > 1 ? words[1] : ""; *plan != '\0' && *plan != ']';) {
    work(take_number(&plan));
    if (*plan == '\0' || *plan == ']') break;
    char action = *plan++;
    if (action == 'w') wait();
    if (action == 's') sleep(take_number(&plan));
    if (action != '[') continue;
    if (fork() == 0) {
      is_first = false;
    } else {
      plan = past_bracket(plan);
    }
  }
  // The shell stays asleep, and so out of the way, until the first process ends.
  while (is_first && wait() > 0) continue;
}
