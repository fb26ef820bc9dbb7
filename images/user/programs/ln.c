#include "user/lib/program.h"

void main(int count, char **words) {
  if (count != 3) fail("usage: ln FILE NEW-NAME\n");
  const char *existing = words[1], *name = words[2];
  if (link(existing, name) == 0) return;

  struct file_status status;
  if (!status_of_path(existing, &status)) fail("ln: %s: no such file\n", existing);
  if (status.type == TYPE_DIRECTORY) fail("ln: %s: is a directory\n", existing);
  if (status_of_path(name, &status)) fail("ln: %s: already exists\n", name);
  fail("ln: %s: no such directory, or the disk is full\n", name);
}
