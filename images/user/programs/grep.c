// Prints the lines that match a pattern, in which ^ $ . and * are special.
//
// The pattern is a row of steps. We track every step that the text so far could have reached, so
// there is no backtracking, and no recursion to overflow a one-page stack.
#include "user/lib/lines.h"
#include "user/lib/program.h"

enum { MAX_STEPS = 255, MAX_LINE = 8191 };

static struct step {
  char wanted; // '.' takes anything
  bool repeats;
} steps[MAX_STEPS];

static int step_count;
static bool at_start_only, at_end_only;

static void compile(const char *pattern) {
  at_start_only = *pattern == '^';
  for (pattern += at_start_only; *pattern != '\0'; pattern++) {
    if (*pattern == '$' && pattern[1] == '\0') {
      at_end_only = true;
    } else if (*pattern == '*' && step_count > 0) {
      steps[step_count - 1].repeats = true;
    } else {
      if (step_count == MAX_STEPS) fail("grep: the pattern is over %d characters\n", MAX_STEPS);
      steps[step_count++].wanted = *pattern;
    }
  }
}

static void skip_optional_steps(bool *reached) {
  for (int index = 0; index < step_count; index++) {
    if (reached[index] && steps[index].repeats) reached[index + 1] = true;
  }
}

// Goes backwards, so that one character advances by only one step.
static void consume(bool *reached, char character) {
  reached[step_count] = false;
  for (int index = step_count - 1; index >= 0; index--) {
    const struct step *step = &steps[index];
    bool fits = reached[index] && (step->wanted == '.' || step->wanted == character);
    reached[index] = fits && step->repeats;
    if (fits) reached[index + 1] = true;
  }
}

static bool line_matches(const char *line) {
  bool reached[MAX_STEPS + 1] = {true};
  for (;; line++) {
    skip_optional_steps(reached);
    if (*line == '\0') return reached[step_count];
    if (reached[step_count] && !at_end_only) return true;
    consume(reached, *line);
    if (!at_start_only) reached[0] = true;
  }
}

static void print_matches(int input, const char *name) {
  static char line[MAX_LINE + 1];
  enum line_result result;
  while ((result = read_line(input, line, sizeof line)) != NO_MORE_LINES) {
    if (result == LINE_TOO_LONG) {
      print_error("grep: %s: skipped a line of over %d characters\n", name, MAX_LINE);
    } else if (line_matches(line)) {
      print("%s\n", line);
    }
  }
}

void main(int count, char **words) {
  if (count < 2) fail("usage: grep PATTERN [FILE...]\n");
  compile(words[1]);
  for_each_input("grep", words + 2, print_matches);
}
