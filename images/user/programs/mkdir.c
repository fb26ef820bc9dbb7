#include "user/lib/program.h"

void main(int count, char **words) {
  if (count < 2) fail("usage: mkdir DIRECTORY...\n");
  for (int index = 1; index < count; index++) {
    if (mkdir(words[index]) == 0) continue;
    struct file_status status;
    bool exists = status_of_path(words[index], &status);
    print_error("mkdir: %s: %s\n", words[index],
                exists ? "already exists" : "no such parent directory, or the disk is full");
  }
}
