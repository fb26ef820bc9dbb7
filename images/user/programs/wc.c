// Prints the number of lines, words and bytes.
#include "user/lib/program.h"

static void measure(int input, const char *name) {
  static char chunk[2048];
  uint32_t lines = 0, words = 0, bytes = 0;
  bool after_space = true;
  int size;
  while ((size = read(input, chunk, sizeof chunk)) > 0) {
    bytes += size;
    for (const char *at = chunk; at < chunk + size; at++) {
      bool space = *at == ' ' || (*at >= '\t' && *at <= '\r');
      lines += *at == '\n';
      words += after_space && !space;
      after_space = space;
    }
  }
  if (size < 0) {
    print_error("wc: %s: cannot be read\n", name);
  } else {
    print("%u %u %u%s%s\n", lines, words, bytes, *name == '\0' ? "" : " ", name);
  }
}

void main(int count, char **words) {
  for_each_input("wc", words + (count > 0), measure);
}
