#include "user/lib/program.h"

void main(int count, char **words) {
  if (count < 2) fail("usage: rm FILE...\n");
  for (int index = 1; index < count; index++) {
    if (unlink(words[index]) == 0) continue;
    struct file_status status;
    bool exists = status_of_path(words[index], &status);
    print_error("rm: %s: %s\n", words[index],
                exists ? "the directory is not empty, or is . or .." : "no such file");
  }
}
