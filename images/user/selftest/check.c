#include "user/selftest/check.h"

void check_failed(const char *file, int line) {
  print_error("selftest: the check at %s:%d does not hold\n", file, line);
  write(RESULT_PIPE, &(char){FAILED}, 1);
  exit();
}

int spawn(void (*action)(void)) {
  int child = fork();
  CHECK(child >= 0);
  if (child > 0) return child;
  action();
  exit();
}

bool survives(void (*action)(void)) {
  int ends[2];
  CHECK(pipe(ends) == 0);
  int child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    action();
    write(ends[1], "alive", 5);
    exit();
  }
  close(ends[1]);
  bool alive = reads(ends[0], "alive");
  close(ends[0]);
  CHECK(wait() == child);
  return alive;
}

void put_file(const char *path, const void *contents, int size) {
  int file = open(path, OPEN_CREATE | OPEN_WRITE);
  CHECK(write(file, contents, size) == size);
  CHECK(close(file) == 0);
}

void put_text(const char *path, const char *text) {
  put_file(path, text, text_length(text));
}

// One read must give exactly `text`.
bool reads(int descriptor, const char *text) {
  char found[128];
  int size = read(descriptor, found, sizeof found);
  return size == (int)text_length(text) && same_bytes(found, text, size);
}

bool file_holds(const char *path, const char *text) {
  int file = open(path, OPEN_READ);
  bool same = reads(file, text);
  close(file);
  return same;
}

bool exists(const char *path) {
  return status_of_path(path, &(struct file_status){0});
}

struct file_status status_of(const char *path) {
  struct file_status status;
  CHECK(status_of_path(path, &status));
  return status;
}

int spare_memory(void) {
  int taken = 0;
  for (int step = 1 << 29; step >= PAGE; step /= 2) {
    if (sbrk(step) != (void *)-1) taken += step;
  }
  sbrk(-taken);
  return taken;
}
