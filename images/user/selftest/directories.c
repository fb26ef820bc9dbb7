#include "user/selftest/check.h"

static void paths_lead_through_the_tree(void) {
  CHECK(mkdir("a") == 0 && mkdir("a/b/") == 0 && status_of("a").links == 2);
  put_text("a/b/file", "deep");
  CHECK(file_holds("//selftest.tmp/./a/../a//b/file", "deep") && status_of("/../..").inode == 1);
  CHECK(chdir("a/b") == 0 && file_holds("file", "deep"));
  CHECK(chdir("file") == -1 && chdir("none") == -1 && !exists("file/."));
  CHECK(mkdir("file/c") == -1 && mkdir("none/c") == -1 && open("none/c", OPEN_CREATE) == -1);
  CHECK(unlink("file") == 0 && chdir("../..") == 0 && unlink("a/b") == 0);
  CHECK(status_of("a").links == 1 && unlink("a") == 0);
}

static void directories_are_protected(void) {
  CHECK(mkdir("a") == 0 && mkdir("a") == -1 && mkdir(".") == -1 && mkdir("/") == -1);
  CHECK(open("a", OPEN_WRITE) == -1 && open("a", OPEN_READ_WRITE) == -1);
  CHECK(open("a", OPEN_CREATE) == -1 && write(open("a", OPEN_READ), "x", 1) == -1);
  CHECK(unlink("a/.") == -1 && unlink("a/..") == -1 && unlink("/") == -1);
  put_text("a/file", "");
  CHECK(unlink("a") == -1 && mkdir("a/file") == -1 && unlink("a/file") == 0 && unlink("a") == 0);
}

static void a_directory_reads_as_entries(void) {
  put_text("fourteen-bytes-and-more", "cut");
  CHECK(file_holds("fourteen-bytes", "cut") && !exists("fourteen-byte"));
  struct directory_entry entries[4];
  CHECK(read(open(".", OPEN_READ), entries, sizeof entries) == 3 * 16);
  CHECK(same_text(entries[0].name, ".") && entries[0].inode == status_of(".").inode);
  CHECK(same_text(entries[1].name, "..") && entries[1].inode == 1);
  CHECK(same_bytes(entries[2].name, "fourteen-bytes", FILE_NAME_LENGTH));
  CHECK(unlink("fourteen-bytes-or-so") == 0);
}

static void an_empty_path_names_nothing(void) {
  CHECK(open("", OPEN_READ) == -1 && open("", OPEN_CREATE) == -1 && chdir("") == -1);
  CHECK(mkdir("") == -1 && mknod("", 1, 1) == -1 && unlink("") == -1);
  CHECK(link("/README", "") == -1 && link("", "name") == -1);
}

static void a_removed_directory_can_be_left(void) {
  uint32_t home = status_of(".").inode;
  CHECK(mkdir("a") == 0 && mkdir("a/b") == 0 && chdir("a/b") == 0);
  CHECK(unlink("../b") == 0 && unlink("../../a") == 0);
  CHECK(status_of(".").links == 0 && status_of("..").links == 0);
  CHECK(mkdir("c") == -1 && open("c", OPEN_CREATE) == -1 && link("/README", "c") == -1);
  CHECK(chdir("..") == 0 && chdir("..") == 0 && status_of(".").inode == home);
}

static void churn(void) {
  char name[] = {'a' + getpid() % 26, '0', '\0'};
  for (int round = 0; round < 30; round++) {
    name[1] = '0' + round % 3;
    put_text(name, name);
    // These race with the other processes, so they may fail.
    link(name, "shared");
    mkdir("folder");
    if (round % 10 == 0) sleep(1);
    unlink("shared");
    unlink("folder");
    CHECK(file_holds(name, name) && unlink(name) == 0);
  }
}

static void processes_share_a_directory(void) {
  for (int index = 0; index < 4; index++) spawn(churn);
  while (wait() > 0) continue;
}

const struct test directory_tests[] = {
    TEST(paths_lead_through_the_tree),
    TEST(directories_are_protected),
    TEST(a_directory_reads_as_entries),
    TEST(an_empty_path_names_nothing),
    TEST(a_removed_directory_can_be_left),
    TEST(processes_share_a_directory),
    {0},
};
