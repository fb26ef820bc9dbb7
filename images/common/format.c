#include "common/format.h"

#include "common/text.h"

struct output {
  text_sink *sink;
  int target;
  size_t used;
  char pending[256];
};

static void flush(struct output *output) {
  if (output->used > 0) output->sink(output->target, output->pending, output->used);
  output->used = 0;
}

static void append(struct output *output, char character) {
  if (output->used == sizeof output->pending) flush(output);
  output->pending[output->used++] = character;
}

static void append_field(struct output *output, const char *text, int width, bool align_left) {
  int padding = width > 0 ? width - (int)text_length(text) : 0;
  for (; !align_left && padding > 0; padding--) append(output, ' ');
  while (*text != '\0') append(output, *text++);
  for (; padding > 0; padding--) append(output, ' ');
}

// Builds the number backwards from `end`, and returns its first character.
static char *spell(char *end, uint32_t value, uint32_t radix, bool is_signed) {
  bool minus = is_signed && value > INT32_MAX;
  if (minus) value = -value;
  do {
    uint32_t digit = value % radix;
    *--end = digit < 10 ? '0' + digit : 'a' + digit - 10;
    value /= radix;
  } while (value > 0);
  if (minus) *--end = '-';
  return end;
}

void format(text_sink *sink, int target, const char *pattern, va_list values) {
  struct output output;
  output.sink = sink;
  output.target = target;
  output.used = 0;

  for (; *pattern != '\0'; pattern++) {
    if (*pattern != '%') {
      append(&output, *pattern);
      continue;
    }
    bool align_left = *++pattern == '-';
    if (align_left) pattern++;
    int width = 0;
    while (*pattern >= '0' && *pattern <= '9') width = width * 10 + *pattern++ - '0';

    char kind = *pattern, scratch[12] = "";
    const char *field = scratch;
    if (kind == 's') {
      field = va_arg(values, const char *);
    } else if (kind == 'd' || kind == 'u' || kind == 'x') {
      field = spell(&scratch[11], va_arg(values, uint32_t), kind == 'x' ? 16 : 10, kind == 'd');
    } else {
      scratch[0] = kind == 'c' ? va_arg(values, int) : kind;
    }
    append_field(&output, field, width, align_left);
  }
  flush(&output);
}
