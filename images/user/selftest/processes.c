#include "user/selftest/check.h"

static void do_nothing(void) {
}

static void loop_for_ever(void) {
  for (;;) continue;
}

static void sleep_for_long(void) {
  sleep(1000000);
}

// A pid of 0 in the result means that there is no such process.
static struct process_status row_of(int pid) {
  static struct process_status rows[MAX_PROCESSES];
  int count = list_processes(rows, MAX_PROCESSES);
  while (count-- > 0) {
    if (rows[count].pid == pid) return rows[count];
  }
  return (struct process_status){0};
}

static void await_state(int pid, const char *state) {
  while (!same_text(row_of(pid).state, state)) sleep(1);
}

static void fork_copies_the_process(void) {
  static volatile int value = 1;
  int parent = getpid(), child = fork();
  if (child == 0) {
    struct process_status me = row_of(getpid());
    CHECK(value == 1 && me.pid > parent && me.parent == parent && same_text(me.name, "selftest"));
    value = 2;
    put_text("from-child", "here");
    exit();
  }
  CHECK(wait() == child && value == 1 && getpid() == parent);
  CHECK(unlink("/selftest.tmp/from-child") == 0);
}

static void wait_collects_each_child_once(void) {
  CHECK(wait() == -1 && try_wait() == -1);
  int first = spawn(do_nothing), second = spawn(sleep_for_long);
  await_state(first, "zombie");
  CHECK(try_wait() == first && row_of(first).pid == 0);
  CHECK(try_wait() == 0);
  CHECK(kill(second) == 0 && wait() == second && wait() == -1);
}

static void orphans_go_to_init(void) {
  int child = fork();
  if (child == 0) {
    int orphan = spawn(sleep_for_long);
    put_file("pid", &orphan, sizeof orphan);
    exit();
  }
  CHECK(wait() == child && wait() == -1);
  int orphan = 0;
  CHECK(read(open("pid", OPEN_READ), &orphan, sizeof orphan) > 0 && unlink("pid") == 0);
  CHECK(row_of(orphan).parent == 1 && kill(orphan) == 0);
  while (row_of(orphan).pid != 0) sleep(1);
}

static void read_empty_pipe(void) {
  int ends[2];
  pipe(ends);
  read(ends[0], ends, 1);
}

static void overfill_pipe(void) {
  int ends[2];
  pipe(ends);
  write(ends[1], NULL, 2 * PAGE);
}

static void kill_ends_any_process(void) {
  void (*const victims[])(void) = {loop_for_ever, sleep_for_long, read_empty_pipe, overfill_pipe};
  for (size_t index = 0; index < COUNT_OF(victims); index++) {
    int victim = spawn(victims[index]);
    sleep(2);
    CHECK(try_wait() == 0 && kill(victim) == 0 && wait() == victim);
    CHECK(kill(victim) == -1);
  }
  CHECK(kill(0) == -1 && kill(-1) == -1 && kill(1) == -1);
}

static void sleep_counts_ticks(void) {
  int start = uptime();
  CHECK(sleep(3) == 0 && uptime() >= start + 3);
  CHECK(sleep(-1) == -1);
  start = uptime();
  for (int round = 0; round < 100; round++) CHECK(sleep(0) == 0);
  CHECK(uptime() < start + 100);
  CHECK(tick_progress() >= 0 && tick_progress() <= UNITS_PER_TICK && !line_was_stopped());
}

static void late_children_arrive_or_die(void) {
  int start = uptime(), child = fork_at_age(1000000);
  if (child == 0) CHECK(false);
  CHECK(same_text(row_of(child).state, "arriving") && kill(child) == 0 && wait() == child);

  // A child of a fresh process cannot arrive before that process is three ticks old.
  if (fork() == 0) {
    if (fork_at_age(3) == 0) CHECK(uptime() >= start + 3);
    wait();
    exit();
  }
  CHECK(wait() > 0 && fork_at_age(-1) == -1);
}

static void keep_a_number_in_the_fpu(void) {
  int mine = getpid(), found;
  __asm__ volatile("fildl %0" : : "m"(mine));
  sleep(2);
  __asm__ volatile("fistpl %0" : "=m"(found));
  CHECK(found == mine);
}

static void each_process_has_its_own_fpu(void) {
  spawn(keep_a_number_in_the_fpu);
  keep_a_number_in_the_fpu();
  wait();
}

const struct test process_tests[] = {
    TEST(fork_copies_the_process),      TEST(wait_collects_each_child_once),
    TEST(orphans_go_to_init),           TEST(kill_ends_any_process),
    TEST(sleep_counts_ticks),           TEST(late_children_arrive_or_die),
    TEST(each_process_has_its_own_fpu), {0},
};
