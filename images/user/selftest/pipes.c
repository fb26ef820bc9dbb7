#include "user/selftest/check.h"

static int ends[2];

static void a_pipe_has_a_direction(void) {
  CHECK(pipe(ends) == 0 && ends[0] == FIRST_FREE_DESCRIPTOR && ends[1] == ends[0] + 1);
  CHECK(write(ends[0], "x", 1) == -1 && read(ends[1], &(char){0}, 1) == -1);
  CHECK(fstat(ends[0], &(struct file_status){0}) == -1);
  CHECK(write(ends[1], "ab", 2) == 2 && write(ends[1], "c", 1) == 1 && reads(ends[0], "abc"));
}

static void write_late(void) {
  sleep(2);
  write(ends[1], "late", 4);
}

static void a_pipe_ends_with_its_last_writer(void) {
  CHECK(pipe(ends) == 0);
  spawn(write_late);
  close(ends[1]);
  CHECK(reads(ends[0], "late") && reads(ends[0], "") && wait() > 0);
}

enum { STREAM_SIZE = 20000, PATTERN = 251 };

static void write_stream(void) {
  uint8_t *stream = sbrk(STREAM_SIZE);
  for (int at = 0; at < STREAM_SIZE; at++) stream[at] = at % PATTERN;
  CHECK(write(ends[1], stream, STREAM_SIZE) == STREAM_SIZE);
}

static void a_long_write_arrives_in_order(void) {
  CHECK(pipe(ends) == 0);
  spawn(write_stream);
  close(ends[1]);
  uint8_t piece[333];
  int total = 0;
  for (int size; (size = read(ends[0], piece, sizeof piece)) > 0;) {
    for (int at = 0; at < size; at++) CHECK(piece[at] == total++ % PATTERN);
  }
  CHECK(total == STREAM_SIZE && wait() > 0);
}

static void leave_late(void) {
  sleep(2);
}

static void a_write_fails_with_no_reader(void) {
  CHECK(pipe(ends) == 0);
  spawn(leave_late);
  close(ends[0]);
  CHECK(write(ends[1], sbrk(STREAM_SIZE), STREAM_SIZE) == -1);
  CHECK(write(ends[1], "x", 1) == -1 && wait() > 0);
}

const struct test pipe_tests[] = {
    TEST(a_pipe_has_a_direction),
    TEST(a_pipe_ends_with_its_last_writer),
    TEST(a_long_write_arrives_in_order),
    TEST(a_write_fails_with_no_reader),
    {0},
};
