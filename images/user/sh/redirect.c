#include "user/sh/redirect.h"

#include "user/lib/program.h"

void move_descriptor(int descriptor, int target) {
  close(target);
  dup(descriptor);
  close(descriptor);
}

// xv6 can neither truncate nor seek. So > replaces the file, and >> reads to its end.
static int open_output(const char *path, bool append) {
  struct file_status status;
  bool has_contents = status_of_path(path, &status) && status.type == TYPE_FILE && status.size > 0;
  if (has_contents && !append) unlink(path);

  int output = open(path, OPEN_CREATE | (append ? OPEN_READ_WRITE : OPEN_WRITE));
  static char skipped[1024];
  while (has_contents && append && read(output, skipped, sizeof skipped) > 0) continue;
  return output;
}

void redirect(const struct token *token) {
  const char *path = token[1].text;
  if (token->kind == FROM_FILE) {
    int input = open(path, OPEN_READ);
    if (input < 0) fail("sh: %s: no such file\n", path);
    move_descriptor(input, STANDARD_INPUT);
  } else {
    int output = open_output(path, token->kind == APPEND);
    if (output < 0) fail("sh: %s: cannot write there, or the disk is full\n", path);
    move_descriptor(output, STANDARD_OUTPUT);
  }
}
