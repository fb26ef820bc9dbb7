#include "kernel/console/console.h"

#include "kernel/console/print.h"
#include "kernel/console/serial.h"
#include "kernel/proc/lifecycle.h"
#include "kernel/proc/status.h"

enum key {
  END_OF_INPUT = 0x04,   // Ctrl+D
  LIST_PROCESSES = 0x10, // Ctrl+P
  ERASE_LINE = 0x15,     // Ctrl+U
  STOP_JOBS = 0x1C,      // Ctrl+backslash
  DELETE = 0x7F,
};

enum { CAPACITY = 4096 };

// A ring. The counters only grow: consumed <= finished <= typed. Bytes before `finished` are ready
// for readers, and those after it can still be edited.
static char ring[CAPACITY];
static uint32_t consumed, finished, typed;

uint32_t stop_count;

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

// The arrow keys and their like send ESC [ ... letter, or ESC O letter. We have no use for them.
static bool in_escape_sequence(char byte) {
  static enum { OUTSIDE, AFTER_ESCAPE, INSIDE } state;
  bool was_inside = state == INSIDE && byte >= ' ';
  if (byte == '\033') {
    state = AFTER_ESCAPE;
  } else if (state == AFTER_ESCAPE && (byte == '[' || byte == 'O')) {
    state = INSIDE;
  } else if (!was_inside || byte >= '@') {
    state = OUTSIDE;
  }
  return was_inside || state != OUTSIDE;
}

static void handle_key(char byte) {
  static char previous;
  bool second_half_of_crlf = previous == '\r' && byte == '\n';
  previous = byte;
  if (in_escape_sequence(byte) || second_half_of_crlf) return;

  switch (byte) {
    case '\r':
    case '\n':
      insert('\n');
      break;
    case '\b':
    case DELETE:
      erase_character();
      break;
    case ERASE_LINE:
      while (typed != finished) erase_character();
      break;
    case END_OF_INPUT:
      if (typed == finished) ring[typed++ % CAPACITY] = END_OF_INPUT;
      finish_line();
      break;
    case LIST_PROCESSES:
      print_process_table();
      break;
    case STOP_JOBS:
      stop_count++;
      kill_all_jobs();
      break;
    default:
      if (byte == '\t' || (uint8_t)byte >= ' ') insert(byte);
  }
}

void console_take_input(void) {
  char byte;
  while (typed - consumed < CAPACITY && serial_read(&byte)) handle_key(byte);
}

int console_read(char *to, uint32_t size) {
  if (size == 0) return 0;
  while (consumed == finished) {
    if (!sleep_on(ring)) return -1;
  }

  bool was_full = typed - consumed == CAPACITY;
  uint32_t count = 0;
  while (count < size && consumed != finished) {
    char byte = ring[consumed % CAPACITY];
    if (byte == END_OF_INPUT) {
      if (count == 0) consumed++;
      break;
    }
    consumed++;
    to[count++] = byte;
    if (byte == '\n') break;
  }
  // What had to wait in the serial port raises no second interrupt.
  if (was_full) console_take_input();
  return count;
}

int console_write(const char *from, uint32_t size) {
  serial_write(CONSOLE_PORT, from, size);
  return size;
}
