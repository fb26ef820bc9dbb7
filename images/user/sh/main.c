// The shell. It reads commands from its standard input, or from the file that it is given.
#include "user/lib/lines.h"
#include "user/lib/program.h"
#include "user/sh/execute.h"
#include "user/sh/redirect.h"

static char line[MAX_LINE + 1];

void main(int count, char **words) {
  if (count > 2) fail("usage: sh [FILE]\n");
  if (count == 2) redirect((struct token[]){{FROM_FILE, "<"}, {WORD, words[1]}});

  struct file_status input;
  bool at_console = fstat(STANDARD_INPUT, &input) == 0 && input.type == TYPE_DEVICE;

  for (;;) {
    if (at_console) print_error("$ ");
    enum line_result result = read_line(STANDARD_INPUT, line, sizeof line);
    if (result == NO_MORE_LINES) break;
    if (was_stopped()) continue;
    if (result == LINE_TOO_LONG) {
      print_error("sh: the line is over %d characters, so it was not run\n", MAX_LINE);
      continue;
    }
    const struct token *tokens = parse(line);
    if (tokens != NULL) run_list(tokens);
  }
  if (at_console) print_error("\n");
}
