// Prints name, type (1 directory, 2 file, 3 device), inode and size, as xv6 does.
#include "user/lib/program.h"

static void print_row(const char *name, const struct file_status *status) {
  print("%-14s %d %u %u\n", name, status->type, status->inode, status->size);
}

static void list_directory(const char *path) {
  // `path` came in on one page of stack, so it fits.
  static char entry_path[4096 + 1 + FILE_NAME_LENGTH + 1];
  size_t length = text_length(path);
  memcpy(entry_path, path, length);
  entry_path[length] = '/';
  char *name = entry_path + length + 1;
  name[FILE_NAME_LENGTH] = '\0';

  int directory = open(path, OPEN_READ);
  struct directory_entry entry;
  while (read(directory, &entry, sizeof entry) > 0) {
    struct file_status status;
    memcpy(name, entry.name, FILE_NAME_LENGTH);
    if (entry.inode != 0 && status_of_path(entry_path, &status)) print_row(name, &status);
  }
  close(directory);
}

static void list(const char *path) {
  struct file_status status;
  if (!status_of_path(path, &status)) {
    print_error("ls: %s: no such file\n", path);
  } else if (status.type == TYPE_DIRECTORY) {
    list_directory(path);
  } else {
    print_row(path, &status);
  }
}

void main(int count, char **words) {
  if (count < 2) list(".");
  for (int index = 1; index < count; index++) list(words[index]);
}
