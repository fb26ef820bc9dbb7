#include "kernel/proc/elf.h"

#include "common/text.h"
#include "kernel/fs/inode.h"
#include "kernel/memory/pages.h"

enum { EXECUTABLE = 2, INTEL_386 = 3, LOADABLE = 1 };

struct file_header {
  char signature[16];
  uint16_t kind, machine;
  uint32_t version, entry, segment_table, section_table, flags;
  uint16_t header_size, segment_size, segment_count;
};

struct segment {
  uint32_t kind, file_offset, address, physical_address, file_size, memory_size, flags, alignment;
};

static bool read_segment(const struct program *program, uint32_t index, struct segment *segment) {
  uint32_t offset = program->segment_table + index * sizeof *segment;
  return inode_read(program->inode, offset, segment, sizeof *segment) == sizeof *segment;
}

static bool fits(uint32_t start, uint32_t size, uint32_t limit) {
  return start <= limit && size <= limit - start;
}

bool elf_inspect(uint32_t inode, struct program *program) {
  struct inode file = inode_get(inode);
  struct file_header header;
  if (file.type != TYPE_FILE) return false;
  if (inode_read(inode, 0, &header, sizeof header) != sizeof header) return false;
  if (!same_bytes(header.signature, "\177ELF\1\1", 6)) return false; // 32-bit, little-endian
  if (header.kind != EXECUTABLE || header.machine != INTEL_386) return false;
  if (header.segment_size != sizeof(struct segment)) return false;

  *program = (struct program){inode, header.entry, 0, header.segment_table, header.segment_count};
  for (uint32_t index = 0; index < program->segment_count; index++) {
    struct segment segment;
    if (!read_segment(program, index, &segment)) return false;
    if (segment.kind != LOADABLE) continue;
    if (segment.file_size > segment.memory_size) return false;
    if (segment.file_size > 0 && !fits(segment.file_offset, segment.file_size, file.size)) {
      return false;
    }
    if (!fits(segment.address, segment.memory_size, MAX_MEMORY)) return false;

    uint32_t end = segment.address + segment.memory_size;
    if (end > program->end) program->end = end;
  }
  return program->entry < program->end;
}

void elf_load(const struct program *program, struct space *space) {
  for (uint32_t index = 0; index < program->segment_count; index++) {
    struct segment segment;
    read_segment(program, index, &segment);
    if (segment.kind != LOADABLE) continue;

    // Neighbouring pages of a space are not neighbours in physical memory.
    for (uint32_t done = 0; done < segment.file_size;) {
      uint32_t address = segment.address + done;
      uint32_t piece = smaller(segment.file_size - done, PAGE_SIZE - address % PAGE_SIZE);
      inode_read(program->inode, segment.file_offset + done, space_locate(space, address), piece);
      done += piece;
    }
  }
}
