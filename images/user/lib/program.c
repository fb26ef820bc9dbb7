#include "user/lib/program.h"

_Noreturn void program_start(int count, char **words) {
  main(count, words);
  exit();
}

static void write_text(int descriptor, const char *text, size_t length) {
  write(descriptor, text, length);
}

#define PRINT_TO(descriptor, pattern)                                                              \
  va_list values;                                                                                  \
  va_start(values, pattern);                                                                       \
  format(write_text, descriptor, pattern, values);                                                 \
  va_end(values)

void print(const char *pattern, ...) {
  PRINT_TO(STANDARD_OUTPUT, pattern);
}

void print_error(const char *pattern, ...) {
  PRINT_TO(STANDARD_ERROR, pattern);
}

void fail(const char *pattern, ...) {
  PRINT_TO(STANDARD_ERROR, pattern);
  exit();
}

bool status_of_path(const char *path, struct file_status *status) {
  int descriptor = open(path, OPEN_READ);
  if (descriptor < 0) return false;
  fstat(descriptor, status);
  close(descriptor);
  return true;
}

void become(char *const *words) {
  const char *name = words[0];
  struct file_status status;
  exec(name, words);
  bool exists = status_of_path(name, &status);

  if (!text_contains(name, '/') && *name != '\0') {
    char in_root[1 + PROCESS_NAME_SIZE] = "/";
    copy_text(in_root + 1, name, PROCESS_NAME_SIZE);
    exec(in_root, words);
    exists = exists || status_of_path(in_root, &status);
  }
  fail("%s: %s\n", name,
       exists ? "cannot run: not a program, or out of memory" : "no such program");
}

void for_each_input(const char *program, char **paths, void (*use)(int input, const char *name)) {
  if (*paths == NULL) use(STANDARD_INPUT, "");
  for (; *paths != NULL; paths++) {
    int input = open(*paths, OPEN_READ);
    if (input < 0) {
      print_error("%s: %s: no such file\n", program, *paths);
      continue;
    }
    use(input, *paths);
    close(input);
  }
}
