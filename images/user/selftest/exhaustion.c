#include "user/selftest/check.h"

static struct process_status rows[MAX_PROCESSES];

static int process_count(void) {
  return list_processes(rows, MAX_PROCESSES);
}

static int younger_sleepers(void) {
  int asleep = 0;
  for (int index = process_count() - 1; rows[index].pid > getpid(); index--) {
    asleep += same_text(rows[index].state, "sleeping");
  }
  return asleep;
}

static void zombies_fill_the_process_table(void) {
  int room = MAX_PROCESSES - process_count(), made = 0;
  for (int child; (child = fork()) >= 0; made++) {
    if (child == 0) exit();
  }
  sleep(2);
  CHECK(made == room && fork() == -1);
  while (wait() > 0) made--;
  CHECK(made == 0);
}

// Every process forks until that fails, then stays until the gate closes.
static void a_fork_bomb_fizzles_out(void) {
  int before = process_count(), gate[2];
  CHECK(pipe(gate) == 0);
  if (fork() == 0) {
    close(gate[1]);
    while (fork() >= 0) continue;
    reads(gate[0], "");
    while (wait() > 0) continue;
    exit();
  }
  // Were the gate to close before each has seen a fork fail, the bomb would go on for ever.
  while (before + younger_sleepers() < MAX_PROCESSES) sleep(1);
  CHECK(fork() == -1);
  close(gate[1]);
  CHECK(wait() > 0 && process_count() == before);
}

static void calls_fail_without_memory(void) {
  int spare = spare_memory(), ends[2];
  CHECK(spare > 0);
  char *start = sbrk(0);
  for (int step = 1 << 29; step >= PAGE; step /= 2) sbrk(step);
  CHECK(fork() == -1 && exec("/echo", (char *[]){NULL}) == -1);

  int pipes = 0;
  while (pipe(ends) == 0) pipes++;
  CHECK(dup(0) >= 0); // so it was memory that ran out, not descriptors
  for (int index = 0; index < 2 * pipes; index++) close(FIRST_FREE_DESCRIPTOR + index);
  sbrk(start - (char *)sbrk(0));
  CHECK(spare_memory() == spare);
}

static const char *numbered(int number) {
  static char name[5];
  for (int place = 3; place >= 0; place--, number /= 10) name[place] = '0' + number % 10;
  return name;
}

static void remove_numbered(void) {
  for (int number = 0; unlink(numbered(number)) == 0; number++) continue;
}

// Returns how many bytes fitted.
static int fill_disk(void) {
  static char piece[5 * BLOCK];
  int total = 0;
  for (int number = 0, size = LARGEST_FILE; size > 0; number++) {
    int file = open(numbered(number), OPEN_CREATE | OPEN_WRITE);
    if (file < 0) break;
    while (write(file, piece, sizeof piece) > 0) continue;
    close(file);
    total += size = status_of(numbered(number)).size;
  }
  return total;
}

static void a_full_disk_recovers(void) {
  int capacity = fill_disk();
  CHECK(capacity > LARGEST_FILE && mkdir("folder") == -1 && !exists("folder"));
  remove_numbered();
  CHECK(fill_disk() == capacity);
  remove_numbered();
}

static int use_up_inodes(void) {
  int made = 0;
  while (mknod(numbered(made), 99, 0) == 0) made++;
  return made;
}

static void inodes_run_out_and_come_back(void) {
  int made = use_up_inodes();
  CHECK(made > 0 && mkdir("folder") == -1 && open("file", OPEN_CREATE) == -1);
  CHECK(link(numbered(0), "link") == 0 && unlink("link") == 0);
  remove_numbered();
  CHECK(use_up_inodes() == made);
  remove_numbered();
}

const struct test exhaustion_tests[] = {
    TEST(zombies_fill_the_process_table), TEST(a_fork_bomb_fizzles_out),
    TEST(calls_fail_without_memory),      TEST(a_full_disk_recovers),
    TEST(inodes_run_out_and_come_back),   {0},
};
