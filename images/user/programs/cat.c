#include "user/lib/program.h"

static void copy_out(int input, const char *name) {
  static char chunk[2048];
  int size;
  while ((size = read(input, chunk, sizeof chunk)) > 0) {
    if (write(STANDARD_OUTPUT, chunk, size) < 0) {
      fail("cat: cannot write: the disk or file is full, or the pipe is closed\n");
    }
  }
  if (size < 0) print_error("cat: %s: cannot be read\n", name);
}

void main(int count, char **words) {
  for_each_input("cat", words + (count > 0), copy_out);
}
