#include "kernel/fs/inode.h"

#include "common/text.h"

_Static_assert(sizeof(struct inode) == INODE_SIZE, "struct inode is the layout on disk");

static uint16_t holders[MAX_INODES];

static const struct inode *view(uint32_t number) {
  const struct inode *group = block_view(volume.inode_start + number / INODES_PER_BLOCK);
  return &group[number % INODES_PER_BLOCK];
}

static struct inode *edit(uint32_t number) {
  struct inode *group = block_edit(volume.inode_start + number / INODES_PER_BLOCK);
  return &group[number % INODES_PER_BLOCK];
}

struct inode inode_get(uint32_t number) {
  if (number >= volume.inodes) disk_damaged("there is no inode %u.", number);
  struct inode inode = *view(number);
  if (inode.type < TYPE_DIRECTORY || inode.type > TYPE_DEVICE) {
    disk_damaged("inode %u is in use, but has type %d.", number, inode.type);
  }
  if (inode.size > MAX_FILE_SIZE) disk_damaged("inode %u has an impossible size.", number);
  return inode;
}

uint32_t inode_create(enum file_type type, int major, int minor) {
  for (uint32_t number = ROOT_INODE + 1; number < volume.inodes; number++) {
    if (view(number)->type != TYPE_FREE) continue;
    *edit(number) = (struct inode){.type = type, .major = major, .minor = minor};
    return inode_hold(number);
  }
  return NO_INODE;
}

void inode_add_links(uint32_t number, int change) {
  edit(number)->links += change;
}

uint32_t inode_hold(uint32_t number) {
  holders[number]++;
  return number;
}

uint32_t inode_block(const struct inode *inode, uint32_t offset) {
  uint32_t index = offset / BLOCK_SIZE;
  if (index < DIRECT_BLOCKS) return data_block(inode->direct[index]);
  const uint32_t *further = block_view(data_block(inode->indirect));
  return data_block(further[index - DIRECT_BLOCKS]);
}

bool inode_release(uint32_t number) {
  if (--holders[number] > 0) return false;
  struct inode inode = inode_get(number);
  if (inode.links > 0) return false;

  for (uint32_t offset = 0; offset < inode.size; offset += BLOCK_SIZE) {
    block_free(inode_block(&inode, offset));
  }
  if (inode.indirect != NO_BLOCK) block_free(inode.indirect);
  *edit(number) = (struct inode){.type = TYPE_FREE};
  return true;
}

// Gives the file the block that begins at its end.
static bool extend(struct inode *inode) {
  uint32_t index = inode->size / BLOCK_SIZE;
  uint32_t block = inode->size < MAX_FILE_SIZE ? block_allocate() : NO_BLOCK;
  if (block == NO_BLOCK) return false;
  if (index < DIRECT_BLOCKS) {
    inode->direct[index] = block;
    return true;
  }

  if (inode->indirect == NO_BLOCK) inode->indirect = block_allocate();
  if (inode->indirect == NO_BLOCK) {
    block_free(block);
    return false;
  }
  uint32_t *further = block_edit(data_block(inode->indirect));
  further[index - DIRECT_BLOCKS] = block;
  return true;
}

uint32_t inode_read(uint32_t number, uint32_t offset, void *to, uint32_t size) {
  struct inode inode = inode_get(number);
  size = offset < inode.size ? smaller(size, inode.size - offset) : 0;
  for (uint32_t done = 0; done < size;) {
    uint32_t at = offset + done, piece = smaller(size - done, BLOCK_SIZE - at % BLOCK_SIZE);
    const char *bytes = block_view(inode_block(&inode, at));
    memcpy((char *)to + done, bytes + at % BLOCK_SIZE, piece);
    done += piece;
  }
  return size;
}

uint32_t inode_write(uint32_t number, uint32_t offset, const void *from, uint32_t size) {
  struct inode inode = inode_get(number);
  uint32_t done = 0;
  while (done < size) {
    uint32_t at = offset + done, piece = smaller(size - done, BLOCK_SIZE - at % BLOCK_SIZE);
    if (at == inode.size && at % BLOCK_SIZE == 0 && !extend(&inode)) break;
    char *bytes = block_edit(inode_block(&inode, at));
    memcpy(bytes + at % BLOCK_SIZE, (const char *)from + done, piece);
    done += piece;
    if (at + piece > inode.size) inode.size = at + piece;
  }
  *edit(number) = inode;
  return done;
}
