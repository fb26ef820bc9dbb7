#include "user/selftest/check.h"

static void open_honours_its_mode(void) {
  CHECK(open("file", OPEN_READ) == -1 && open("file", OPEN_READ_WRITE) == -1);
  put_text("file", "abcdef");
  int reader = open("file", OPEN_READ), writer = open("file", OPEN_CREATE | OPEN_WRITE);
  CHECK(write(reader, "x", 1) == -1 && read(writer, &(char){0}, 1) == -1);
  CHECK(write(writer, "XY", 2) == 2 && write(writer, "", 0) == 0 && write(writer, "", -1) == -1);
  CHECK(reads(reader, "XYcdef") && reads(reader, ""));

  int both = open("file", OPEN_READ_WRITE);
  CHECK(reads(both, "XYcdef") && write(both, "g", 1) == 1 && reads(reader, "g"));
  CHECK(unlink("file") == 0);
}

static void descriptors_are_the_lowest_free(void) {
  for (int next = FIRST_FREE_DESCRIPTOR; next < MAX_DESCRIPTORS; next++) CHECK(dup(0) == next);
  CHECK(dup(0) == -1 && open("file", OPEN_CREATE) == -1 && !exists("file"));
  CHECK(close(9) == 0 && pipe((int[2]){0}) == -1);
  CHECK(close(6) == 0 && open("/", OPEN_READ) == 6 && dup(0) == 9);
}

static void calls_refuse_closed_descriptors(void) {
  const int closed[] = {-1, FIRST_FREE_DESCRIPTOR, MAX_DESCRIPTORS, INT32_MAX};
  struct file_status status;
  for (size_t index = 0; index < COUNT_OF(closed); index++) {
    int bad = closed[index];
    CHECK(close(bad) == -1 && dup(bad) == -1 && fstat(bad, &status) == -1);
    CHECK(read(bad, &status, 1) == -1 && write(bad, "x", 1) == -1);
  }
}

static void dup_and_fork_share_the_offset(void) {
  int file = open("file", OPEN_CREATE | OPEN_WRITE), copy = dup(file);
  CHECK(write(file, "a", 1) == 1 && close(file) == 0 && write(copy, "b", 1) == 1);
  if (fork() == 0) {
    write(copy, "c", 1);
    exit();
  }
  CHECK(wait() > 0 && write(copy, "d", 1) == 1);
  CHECK(file_holds("file", "abcd") && unlink("file") == 0);
}

static void fstat_describes_a_file(void) {
  put_text("file", "12345");
  struct file_status file = status_of("file"), root = status_of("/");
  CHECK(sizeof file == 20 && file.type == TYPE_FILE && file.links == 1 && file.size == 5);
  CHECK(root.type == TYPE_DIRECTORY && root.inode == 1 && root.device == file.device);
  CHECK(status_of("/console").type == TYPE_DEVICE && unlink("file") == 0);
}

static void a_file_holds_140_blocks(void) {
  uint32_t *numbers = sbrk(LARGEST_FILE), *copy = sbrk(LARGEST_FILE + 1);
  for (uint32_t index = 0; index < LARGEST_FILE / 4; index++) numbers[index] = index * 2654435761u;

  // Pieces of an odd size straddle the blocks.
  int file = open("file", OPEN_CREATE | OPEN_WRITE);
  for (int done = 0, piece; done < LARGEST_FILE; done += piece) {
    piece = smaller(777, LARGEST_FILE - done);
    CHECK(write(file, (char *)numbers + done, piece) == piece);
  }
  CHECK(write(file, "x", 1) == -1);
  CHECK(read(open("file", OPEN_READ), copy, LARGEST_FILE + 1) == LARGEST_FILE);
  CHECK(same_bytes(numbers, copy, LARGEST_FILE) && unlink("file") == 0);
}

static void links_name_the_same_file(void) {
  put_text("one", "text");
  CHECK(link("one", "two") == 0 && status_of("one").links == 2);
  CHECK(status_of("one").inode == status_of("two").inode);
  CHECK(link("one", "two") == -1 && link("none", "three") == -1 && link("one", "no/two") == -1);
  CHECK(link(".", "three") == -1 && status_of("one").links == 2);
  CHECK(unlink("one") == 0 && unlink("one") == -1 && file_holds("two", "text"));
  CHECK(status_of("two").links == 1 && unlink("two") == 0);
}

static void an_unlinked_file_stays_usable(void) {
  put_text("file", "old");
  int file = open("file", OPEN_READ_WRITE);
  CHECK(unlink("file") == 0 && !exists("file"));
  put_text("file", "new");
  struct file_status status;
  CHECK(reads(file, "old") && write(file, "er", 2) == 2 && fstat(file, &status) == 0);
  CHECK(status.links == 0 && status.size == 5 && file_holds("file", "new"));
  CHECK(unlink("file") == 0);
}

static void mknod_makes_devices(void) {
  CHECK(mknod("screen", CONSOLE_MAJOR, 1) == 0 && mknod("screen", CONSOLE_MAJOR, 1) == -1);
  CHECK(mknod("nothing", 99, 0) == 0 && status_of("nothing").type == TYPE_DEVICE);
  int screen = open("screen", OPEN_WRITE), nothing = open("nothing", OPEN_READ_WRITE);
  CHECK(write(screen, "(a line through a new device file)\n", 35) == 35);
  CHECK(write(nothing, "x", 1) == -1 && read(nothing, &(char){0}, 1) == -1);
  CHECK(unlink("screen") == 0 && unlink("nothing") == 0);
}

const struct test file_tests[] = {
    TEST(open_honours_its_mode),
    TEST(descriptors_are_the_lowest_free),
    TEST(calls_refuse_closed_descriptors),
    TEST(dup_and_fork_share_the_offset),
    TEST(fstat_describes_a_file),
    TEST(a_file_holds_140_blocks),
    TEST(links_name_the_same_file),
    TEST(an_unlinked_file_stays_usable),
    TEST(mknod_makes_devices),
    {0},
};
