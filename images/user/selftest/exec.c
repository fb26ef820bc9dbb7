#include "user/selftest/check.h"

static char *words[MAX_ARGUMENTS + 2];

static void run_into_file(const char *program) {
  int child = fork();
  if (child == 0) {
    close(STANDARD_OUTPUT);
    CHECK(open("out", OPEN_CREATE | OPEN_WRITE) == STANDARD_OUTPUT);
    exec(program, words);
    CHECK(false);
  }
  CHECK(wait() == child);
}

static void exec_passes_words_and_descriptors(void) {
  words[0] = "echo", words[1] = "one", words[2] = "", words[3] = "two words";
  run_into_file("/echo");
  CHECK(file_holds("out", "one  two words\n") && unlink("out") == 0);
}

static void exec_takes_31_words_on_one_page(void) {
  for (int index = 0; index < MAX_ARGUMENTS; index++) words[index] = "x";
  run_into_file("../echo");
  CHECK(status_of("out").size == 2 * (MAX_ARGUMENTS - 1) && unlink("out") == 0);

  words[MAX_ARGUMENTS] = "x";
  CHECK(exec("/echo", words) == -1);

  static char long_word[PAGE];
  words[1] = memset(long_word, 'x', PAGE - 1), words[2] = NULL;
  CHECK(exec("/echo", words) == -1);
}

static void exec_refuses_what_is_no_program(void) {
  const char *const paths[] = {"echo", "", "/", "/console", "/README", "/echo/echo"};
  for (size_t index = 0; index < COUNT_OF(paths); index++) CHECK(exec(paths[index], words) == -1);
  CHECK(exec("/echo", KERNEL_ADDRESS) == -1);
  words[0] = KERNEL_ADDRESS;
  CHECK(exec("/echo", words) == -1);
}

static void exec_refuses_damaged_programs(void) {
  static uint32_t image[2048];
  int size = read(open("/echo", OPEN_READ), image, sizeof image);
  CHECK(size > 0 && size < (int)sizeof image);

  // Positions in words. The only segment header follows the 13 words of the file header.
  enum {
    MAGIC,
    CLASS,
    MACHINE = 4,
    ENTRY = 6,
    TABLE,
    OFFSET = 14,
    ADDRESS,
    IN_FILE = 17,
    IN_MEMORY
  };
  const uint32_t damage[][2] = {
      {MAGIC, 0},
      {CLASS, 0x010102},
      {MACHINE, 0x3E0002},
      {ENTRY, 0x80100000},
      {TABLE, -16},
      {OFFSET, -16},
      {OFFSET, LARGEST_FILE},
      {ADDRESS, -PAGE},
      {ADDRESS, 0x7FFFF000},
      {IN_FILE, 0x1000000},
      {IN_MEMORY, 1},
      {IN_MEMORY, -1},
  };
  for (size_t index = 0; index < COUNT_OF(damage); index++) {
    uint32_t *field = &image[damage[index][0]], sound = *field;
    *field = damage[index][1];
    put_file("damaged", image, size);
    CHECK(exec("damaged", words) == -1);
    *field = sound;
  }

  const int cuts[] = {0, 20, 60, size / 2};
  for (size_t index = 0; index < COUNT_OF(cuts); index++) {
    CHECK(unlink("damaged") == 0);
    put_file("damaged", image, cuts[index]);
    CHECK(exec("damaged", words) == -1);
  }

  put_file("damaged", image, size);
  run_into_file("damaged");
  CHECK(file_holds("out", "\n") && unlink("out") == 0 && unlink("damaged") == 0);
}

const struct test exec_tests[] = {
    TEST(exec_passes_words_and_descriptors),
    TEST(exec_takes_31_words_on_one_page),
    TEST(exec_refuses_what_is_no_program),
    TEST(exec_refuses_damaged_programs),
    {0},
};
