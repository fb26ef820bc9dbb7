#include "kernel/fs/directory.h"

#include "common/text.h"

enum { ENTRY_SIZE = sizeof(struct directory_entry) };

const struct name SELF_NAME = {"."}, PARENT_NAME = {".."};

typedef bool entry_test(const struct directory_entry *entry, const struct name *name);

struct match {
  uint32_t offset; // the end of the directory if nothing matched
  uint32_t inode;
};

static inline struct match search(uint32_t directory, entry_test *test, const struct name *name) {
  struct inode inode = inode_get(directory);
  if (inode.size % ENTRY_SIZE != 0) disk_damaged("directory %u ends in mid-entry.", directory);

  const struct directory_entry *entry = NULL;
  for (uint32_t offset = 0; offset < inode.size; offset += ENTRY_SIZE, entry++) {
    if (offset % BLOCK_SIZE == 0) entry = block_view(inode_block(&inode, offset));
    if (test(entry, name)) return (struct match){offset, entry->inode};
  }
  return (struct match){inode.size, NO_INODE};
}

static bool is_free(const struct directory_entry *entry, const struct name *name) {
  (void)name;
  return entry->inode == NO_INODE;
}

static bool is_named(const struct directory_entry *entry, const struct name *name) {
  if (entry->inode == NO_INODE) return false;
  for (int at = 0; at < FILE_NAME_LENGTH; at++) {
    if (entry->name[at] != name->bytes[at]) return false;
    if (entry->name[at] == '\0') break;
  }
  return true;
}

static bool is_content(const struct directory_entry *entry, const struct name *name) {
  return !is_free(entry, name) && !is_named(entry, &SELF_NAME) && !is_named(entry, &PARENT_NAME);
}

bool is_directory(uint32_t inode) {
  return inode_get(inode).type == TYPE_DIRECTORY;
}

bool directory_is_empty(uint32_t directory) {
  return search(directory, is_content, NULL).inode == NO_INODE;
}

uint32_t directory_find(uint32_t directory, const struct name *name) {
  return search(directory, is_named, name).inode;
}

bool directory_add(uint32_t directory, const struct name *name, uint32_t inode) {
  struct directory_entry entry = {.inode = inode};
  memcpy(entry.name, name->bytes, FILE_NAME_LENGTH);
  uint32_t offset = search(directory, is_free, NULL).offset;
  return inode_write(directory, offset, &entry, ENTRY_SIZE) == ENTRY_SIZE;
}

void directory_remove(uint32_t directory, const struct name *name) {
  const struct directory_entry blank = {0};
  inode_write(directory, search(directory, is_named, name).offset, &blank, ENTRY_SIZE);
}
