#include "kernel/fs/path.h"

#include "common/text.h"
#include "kernel/fs/directory.h"

// Where a path leads: its last name, the directory for that name, and what is there now.
struct place {
  uint32_t directory;
  struct name name;
  uint32_t inode;
};

static const char *skip_slashes(const char *path) {
  while (*path == '/') path++;
  return path;
}

// Cuts an overlong name, and returns the rest of the path.
static const char *take_name(const char *path, struct name *name) {
  *name = (struct name){0};
  for (int length = 0; *path != '\0' && *path != '/'; path++) {
    if (length < FILE_NAME_LENGTH) name->bytes[length++] = *path;
  }
  return skip_slashes(path);
}

// False if the path is empty, or a directory on the way is missing. "/" is taken as "/.".
static bool walk(uint32_t base, const char *path, struct place *place) {
  if (*path == '\0') return false;
  uint32_t start = *path == '/' ? ROOT_INODE : base;
  *place = (struct place){start, SELF_NAME, start};

  for (path = skip_slashes(path); *path != '\0';) {
    if (place->inode == NO_INODE || !is_directory(place->inode)) return false;
    place->directory = place->inode;
    path = take_name(path, &place->name);
    place->inode = directory_find(place->directory, &place->name);
  }
  return true;
}

uint32_t path_find(uint32_t base, const char *path) {
  struct place place;
  return walk(base, path, &place) ? place.inode : NO_INODE;
}

// A removed directory takes no new names, because nobody could ever remove them again.
static bool find_vacancy(uint32_t base, const char *path, struct place *place) {
  return walk(base, path, place) && place->inode == NO_INODE &&
         inode_get(place->directory).links > 0;
}

static bool add_name(const struct place *place, uint32_t inode) {
  if (inode_get(inode).links == INT16_MAX) return false;
  if (!directory_add(place->directory, &place->name, inode)) return false;
  inode_add_links(inode, 1);
  return true;
}

// A directory's ".." counts as a link to its parent. Its "." does not count.
static bool add_directory(const struct place *place, uint32_t inode) {
  bool added = directory_add(inode, &SELF_NAME, inode) &&
               directory_add(inode, &PARENT_NAME, place->directory) && add_name(place, inode);
  if (added) inode_add_links(place->directory, 1);
  return added;
}

uint32_t path_create(uint32_t base, const char *path, enum file_type type, int major, int minor) {
  struct place place;
  if (!find_vacancy(base, path, &place)) return NO_INODE;
  uint32_t inode = inode_create(type, major, minor);
  if (inode == NO_INODE) return NO_INODE;

  bool named = type == TYPE_DIRECTORY ? add_directory(&place, inode) : add_name(&place, inode);
  inode_release(inode); // which frees it again if it got no name
  return named ? inode : NO_INODE;
}

bool path_link(uint32_t base, const char *existing, const char *path) {
  struct place place;
  uint32_t inode = path_find(base, existing);
  return inode != NO_INODE && !is_directory(inode) && find_vacancy(base, path, &place) &&
         add_name(&place, inode);
}

static bool is_dot_name(const struct name *name) {
  return same_bytes(name, &SELF_NAME, sizeof *name) || same_bytes(name, &PARENT_NAME, sizeof *name);
}

bool path_unlink(uint32_t base, const char *path) {
  struct place place;
  if (!walk(base, path, &place) || place.inode == NO_INODE) return false;
  if (is_dot_name(&place.name)) return false;

  if (is_directory(place.inode)) {
    if (!directory_is_empty(place.inode)) return false;
    // Someone may still be inside, so its ".." must stay good: the link becomes a hold.
    inode_add_links(inode_hold(place.directory), -1);
  }
  directory_remove(place.directory, &place.name);
  inode_add_links(inode_hold(place.inode), -1);
  path_release(place.inode);
  return true;
}

void path_release(uint32_t inode) {
  while (inode != NO_INODE) {
    struct inode state = inode_get(inode);
    bool holds_parent = state.type == TYPE_DIRECTORY && state.links == 0;
    uint32_t parent = holds_parent ? directory_find(inode, &PARENT_NAME) : NO_INODE;
    if (!inode_release(inode)) return;
    inode = parent;
  }
}
