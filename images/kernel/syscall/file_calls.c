#include "kernel/file/file.h"
#include "kernel/fs/directory.h"
#include "kernel/fs/path.h"
#include "kernel/proc/proc.h"
#include "kernel/syscall/calls.h"
#include "kernel/syscall/user.h"

struct file *file_of(int descriptor) {
  return descriptor >= 0 && descriptor < MAX_DESCRIPTORS ? current->files[descriptor] : NULL;
}

// The lowest one that is at least `least`, or -1.
static int free_descriptor(int least) {
  for (int descriptor = least; descriptor < MAX_DESCRIPTORS; descriptor++) {
    if (current->files[descriptor] == NULL) return descriptor;
  }
  return -1;
}

static int status_of(bool succeeded) {
  return succeeded ? 0 : -1;
}

int call_open(const union argument *arguments) {
  int descriptor = free_descriptor(0);
  if (descriptor < 0) return -1;
  current->files[descriptor] =
      file_open(current->directory, arguments[0].path, arguments[1].number);
  return current->files[descriptor] != NULL ? descriptor : -1;
}

int call_close(const union argument *arguments) {
  int descriptor = arguments[0].number;
  if (file_of(descriptor) == NULL) return -1;
  file_close(current->files[descriptor]);
  current->files[descriptor] = NULL;
  return 0;
}

int call_dup(const union argument *arguments) {
  int descriptor = free_descriptor(0);
  if (descriptor >= 0) current->files[descriptor] = file_share(arguments[0].file);
  return descriptor;
}

int call_pipe(const union argument *arguments) {
  int *ends = arguments[0].pointer;
  int reader = free_descriptor(0), writer = free_descriptor(reader + 1);
  if (!is_user_memory(ends, 2 * sizeof *ends) || writer < 0) return -1;
  if (!file_open_pipe(&current->files[reader], &current->files[writer])) return -1;
  ends[0] = reader;
  ends[1] = writer;
  return 0;
}

int call_read(const union argument *arguments) {
  return file_read(arguments[0].file, arguments[1].pointer, arguments[2].number);
}

int call_write(const union argument *arguments) {
  return file_write(arguments[0].file, arguments[1].pointer, arguments[2].number);
}

int call_fstat(const union argument *arguments) {
  struct file_status *status = arguments[1].pointer;
  return is_user_memory(status, sizeof *status) ? file_describe(arguments[0].file, status) : -1;
}

int call_chdir(const union argument *arguments) {
  uint32_t old = current->directory, new = path_find(old, arguments[0].path);
  if (new == NO_INODE || !is_directory(new)) return -1;
  current->directory = inode_hold(new);
  path_release(old);
  return 0;
}

int call_mkdir(const union argument *arguments) {
  uint32_t inode = path_create(current->directory, arguments[0].path, TYPE_DIRECTORY, 0, 0);
  return status_of(inode != NO_INODE);
}

int call_mknod(const union argument *arguments) {
  int major = arguments[1].number, minor = arguments[2].number;
  uint32_t inode = path_create(current->directory, arguments[0].path, TYPE_DEVICE, major, minor);
  return status_of(inode != NO_INODE);
}

int call_link(const union argument *arguments) {
  return status_of(path_link(current->directory, arguments[0].path, arguments[1].path));
}

int call_unlink(const union argument *arguments) {
  return status_of(path_unlink(current->directory, arguments[0].path));
}
