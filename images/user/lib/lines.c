#include "user/lib/lines.h"

#include "user/lib/program.h"

enum line_result read_line(int input, char *line, int capacity) {
  enum line_result result = NO_MORE_LINES;
  int length = 0;
  char byte;
  while (read(input, &byte, 1) == 1) {
    if (result == NO_MORE_LINES) result = LINE_READ;
    if (byte == '\n') break;
    if (length < capacity - 1) {
      line[length++] = byte;
    } else {
      result = LINE_TOO_LONG;
    }
  }
  line[length] = '\0';
  return result;
}
