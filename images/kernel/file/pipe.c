#include "kernel/file/pipe.h"

#include "common/text.h"
#include "kernel/memory/pages.h"
#include "kernel/proc/proc.h"

enum { CAPACITY = 2048 };

// A ring in a page of its own. Readers sleep on `put` and writers on `taken`: each waits for the
// other side's counter to move.
struct pipe {
  uint32_t put, taken;
  bool reader_gone, writer_gone;
  char ring[CAPACITY];
};

struct pipe *pipe_create(void) {
  return pages_available() > 0 ? page_take() : NULL;
}

void pipe_close_end(struct pipe *pipe, bool writing_end) {
  if (writing_end) {
    pipe->writer_gone = true;
    wake_all(&pipe->put);
  } else {
    pipe->reader_gone = true;
    wake_all(&pipe->taken);
  }
  if (pipe->reader_gone && pipe->writer_gone) page_give_back(pipe);
}

int pipe_read(struct pipe *pipe, char *to, uint32_t size) {
  while (size > 0 && pipe->put == pipe->taken && !pipe->writer_gone) {
    if (!sleep_on(&pipe->put)) return -1;
  }
  size = smaller(size, pipe->put - pipe->taken);
  uint32_t start = pipe->taken % CAPACITY, before_wrap = smaller(size, CAPACITY - start);
  memcpy(to, pipe->ring + start, before_wrap);
  memcpy(to + before_wrap, pipe->ring, size - before_wrap);
  pipe->taken += size;
  wake_all(&pipe->taken);
  return size;
}

int pipe_write(struct pipe *pipe, const char *from, uint32_t size) {
  for (uint32_t done = 0; !pipe->reader_gone;) {
    if (done == size) return size;
    uint32_t room = CAPACITY - (pipe->put - pipe->taken), start = pipe->put % CAPACITY;
    if (room == 0) {
      if (!sleep_on(&pipe->taken)) break;
      continue;
    }
    uint32_t piece = smaller(size - done, smaller(room, CAPACITY - start));
    memcpy(pipe->ring + start, from + done, piece);
    pipe->put += piece;
    done += piece;
    wake_all(&pipe->put);
  }
  return -1;
}
