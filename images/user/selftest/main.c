// Tests every system call from inside the system: `selftest`, or `selftest NAME` for one test.
// Some tests use up all memory, processes or disk space, so nothing else should be running.
#include "user/selftest/check.h"

#define WORKROOM "/selftest.tmp"

static const struct test *const lists[] = {
    process_tests,   exec_tests, memory_tests, file_tests,
    directory_tests, pipe_tests, fault_tests,  exhaustion_tests,
};

static _Noreturn void run_in_child(const struct test *test, int ends[2]) {
  close(ends[0]);
  CHECK(dup(ends[1]) == RESULT_PIPE && close(ends[1]) == 0);
  CHECK(chdir(WORKROOM) == 0);
  test->run();
  write(RESULT_PIPE, &(char){FINISHED}, 1);
  exit();
}

static bool passes(const struct test *test) {
  int ends[2];
  if (mkdir(WORKROOM) < 0) fail("selftest: FAILED: cannot make the directory " WORKROOM "\n");
  int child = pipe(ends) == 0 ? fork() : -1;
  if (child < 0) fail("selftest: FAILED: cannot start a process\n");
  if (child == 0) run_in_child(test, ends);

  close(ends[1]);
  int finishes = 0, failures = 0;
  for (char result; read(ends[0], &result, 1) == 1;) {
    finishes += result == FINISHED;
    failures += result != FINISHED;
  }
  close(ends[0]);
  wait();
  bool left_nothing = unlink(WORKROOM) == 0;
  return finishes == 1 && failures == 0 && left_nothing;
}

void main(int count, char **words) {
  if (count > 2) fail("usage: selftest [NAME]\n");
  int ran = 0, failed = 0, memory_before = spare_memory();

  for (size_t list = 0; list < COUNT_OF(lists); list++) {
    for (const struct test *test = lists[list]; test->name != NULL; test++) {
      if (count == 2 && !same_text(words[1], test->name)) continue;
      bool passed = passes(test);
      print("%-6s %s\n", passed ? "ok" : "FAILED", test->name);
      ran++;
      failed += !passed;
    }
  }

  if (ran == 0) fail("selftest: there is no test named %s\n", words[1]);
  if (failed > 0) fail("selftest: %d of %d tests FAILED\n", failed, ran);
  if (spare_memory() < memory_before) fail("selftest: FAILED: memory was not given back\n");
  print("selftest: all %d tests passed\n", ran);
}
