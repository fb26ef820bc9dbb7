#include "kernel/file/file.h"

#include "kernel/console/console.h"
#include "kernel/file/pipe.h"
#include "kernel/fs/path.h"

enum { DISK_DEVICE = 1 };

struct file {
  enum { ON_DISK, PIPE, CONSOLE, UNKNOWN_DEVICE } kind;
  int descriptors; // 0 marks a free entry
  bool readable, writable;
  struct pipe *pipe;
  uint32_t inode;
  uint32_t offset;
};

// One for every descriptor there can be. Callers find a descriptor first, so this never runs out.
static struct file open_files[MAX_PROCESSES * MAX_DESCRIPTORS];

static struct file *add_file(struct file contents) {
  struct file *file = open_files;
  while (file->descriptors > 0) file++;
  *file = contents;
  return file_share(file);
}

struct file *file_open(uint32_t base, const char *path, uint32_t mode) {
  uint32_t number = path_find(base, path);
  if (number == NO_INODE && (mode & OPEN_CREATE)) number = path_create(base, path, TYPE_FILE, 0, 0);
  if (number == NO_INODE) return NULL;

  struct inode inode = inode_get(number);
  if (inode.type == TYPE_DIRECTORY && mode != OPEN_READ) return NULL;

  struct file file = {
      .kind = ON_DISK,
      .readable = !(mode & OPEN_WRITE),
      .writable = mode & (OPEN_WRITE | OPEN_READ_WRITE),
      .inode = inode_hold(number),
  };
  if (inode.type == TYPE_DEVICE)
    file.kind = inode.major == CONSOLE_MAJOR ? CONSOLE : UNKNOWN_DEVICE;
  return add_file(file);
}

bool file_open_pipe(struct file **reader, struct file **writer) {
  struct pipe *pipe = pipe_create();
  if (pipe == NULL) return false;
  *reader = add_file((struct file){.kind = PIPE, .pipe = pipe, .readable = true});
  *writer = add_file((struct file){.kind = PIPE, .pipe = pipe, .writable = true});
  return true;
}

struct file *file_share(struct file *file) {
  file->descriptors++;
  return file;
}

void file_close(struct file *file) {
  if (--file->descriptors > 0) return;
  if (file->kind == PIPE) {
    pipe_close_end(file->pipe, file->writable);
  } else {
    path_release(file->inode);
  }
}

int file_read(struct file *file, char *to, uint32_t size) {
  if (!file->readable || file->kind == UNKNOWN_DEVICE) return -1;
  if (file->kind == PIPE) return pipe_read(file->pipe, to, size);
  if (file->kind == CONSOLE) return console_read(to, size);

  uint32_t moved = inode_read(file->inode, file->offset, to, size);
  file->offset += moved;
  return moved;
}

// A write that does not fit fails, but the part that did fit stays in the file.
int file_write(struct file *file, const char *from, uint32_t size) {
  if (!file->writable || file->kind == UNKNOWN_DEVICE) return -1;
  if (file->kind == PIPE) return pipe_write(file->pipe, from, size);
  if (file->kind == CONSOLE) return console_write(from, size);

  uint32_t moved = inode_write(file->inode, file->offset, from, size);
  file->offset += moved;
  return moved == size ? (int)size : -1;
}

int file_describe(const struct file *file, struct file_status *status) {
  if (file->kind == PIPE) return -1;
  struct inode inode = inode_get(file->inode);
  *status = (struct file_status){inode.type, DISK_DEVICE, file->inode, inode.links, inode.size};
  return 0;
}
