#include "kernel/console/keyboard.h"

#include <stdint.h>

#include "kernel/console/serial.h"

// Past this much, input stays in the serial port. Nothing is lost either way.
enum { CAPACITY = 1 << 20 };

static char backlog[CAPACITY];
static uint32_t arrived, passed_on;

bool keyboard_poll(void) {
  bool stopped = false;
  // Starting again at the front leaves most of the backlog's memory untouched.
  if (arrived == passed_on) arrived = passed_on = 0;
  for (char byte; arrived - passed_on < CAPACITY && serial_read(&byte);) {
    if (byte == KEY_STOP) {
      stopped = true;
      passed_on = arrived;
    } else {
      backlog[arrived++ % CAPACITY] = byte;
    }
  }
  return stopped;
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

bool keyboard_next(char *key) {
  static char previous;
  while (passed_on != arrived) {
    char byte = backlog[passed_on++ % CAPACITY];
    bool ends_crlf = previous == '\r' && byte == '\n';
    previous = byte;
    if (in_escape_sequence(byte) || ends_crlf) continue;
    *key = byte == '\r' ? '\n' : byte;
    return true;
  }
  return false;
}
