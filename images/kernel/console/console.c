#include "kernel/console/console.h"

#include "kernel/console/keyboard.h"
#include "kernel/console/print.h"
#include "kernel/console/serial.h"
#include "kernel/proc/lifecycle.h"
#include "kernel/proc/status.h"

enum { CAPACITY = 4096 };

// A ring. The counters only grow: consumed <= finished <= typed. Bytes before `finished` are ready
// for readers, and those after it can still be edited.
static char ring[CAPACITY];
static uint32_t consumed, finished, typed;

static bool in_mid_line; // a reader has taken only a part of a line

bool line_was_stopped;

static void finish_line(void) {
  finished = typed;
  wake_all(ring);
}

static bool continues_character(char byte) {
  return (byte & 0xC0) == 0x80; // in UTF-8
}

static void erase_character(void) {
  if (typed == finished) return;
  do typed--;
  while (typed != finished && continues_character(ring[typed % CAPACITY]));
  cprintf("\b \b");
}

static void insert(char byte) {
  ring[typed++ % CAPACITY] = byte;
  console_write(&byte, 1);
  // A line that fills the ring goes to the reader in parts, or neither could go on.
  if (byte == '\n' || typed - finished == CAPACITY) finish_line();
}

static void erase_line(void) {
  while (typed != finished) erase_character();
}

// Input that nobody has read yet goes too, or it would start the next job.
static void stop(void) {
  bool reader_expects_more = in_mid_line || consumed != finished;
  kill_all_jobs();
  line_was_stopped = true;
  erase_line();
  consumed = finished;
  if (reader_expects_more) {
    ring[typed++ % CAPACITY] = '\n';
    finish_line();
  }
}

static void handle_key(char key) {
  switch (key) {
    case '\b':
    case KEY_DELETE:
      erase_character();
      break;
    case KEY_ERASE_LINE:
      erase_line();
      break;
    case KEY_END_OF_INPUT:
      if (typed == finished) ring[typed++ % CAPACITY] = KEY_END_OF_INPUT;
      finish_line();
      break;
    case KEY_LIST_PROCESSES:
      print_process_table();
      break;
    default:
      if (key == '\n' || key == '\t' || (uint8_t)key >= ' ') insert(key);
  }
}

void console_take_input(void) {
  if (keyboard_poll()) stop();
  char key;
  while (typed - consumed < CAPACITY && keyboard_next(&key)) handle_key(key);
}

int console_read(char *to, uint32_t size) {
  if (size == 0) return 0;
  while (consumed == finished) {
    if (!sleep_on(ring)) return -1;
  }

  if (!in_mid_line) line_was_stopped = false;
  bool was_full = typed - consumed == CAPACITY;
  uint32_t count = 0;
  while (count < size && consumed != finished) {
    char byte = ring[consumed % CAPACITY];
    if (byte == KEY_END_OF_INPUT) {
      if (count == 0) consumed++;
      break;
    }
    consumed++;
    to[count++] = byte;
    in_mid_line = byte != '\n';
    if (!in_mid_line) break;
  }
  // Keys that had to wait raise no second interrupt.
  if (was_full) console_take_input();
  return count;
}

int console_write(const char *from, uint32_t size) {
  serial_write(CONSOLE_PORT, from, size);
  return size;
}
