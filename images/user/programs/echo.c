#include "user/lib/program.h"

// The words came in on one page of stack, so they fit. One write keeps the line in one piece.
static char line[4096];

void main(int count, char **words) {
  size_t length = 0;
  for (int index = 1; index < count; index++) {
    if (index > 1) line[length++] = ' ';
    copy_text(line + length, words[index], sizeof line - length);
    length += text_length(words[index]);
  }
  line[length++] = '\n';
  if (write(STANDARD_OUTPUT, line, length) < 0) {
    fail("echo: cannot write: the disk or file is full, or the pipe is closed\n");
  }
}
