// A console with xv6's small buffer, which drops the keys that do not fit.
#include "kernel/console/console.h"

#include "kernel/console/keyboard.h"
#include "kernel/console/print.h"
#include "kernel/console/serial.h"
#include "kernel/proc/proc.h"

enum { CAPACITY = 128 };

struct {
  char keys[CAPACITY];
  uint32_t consumed, finished, typed;
} input;

volatile int panicked;

static void insert(char key) {
  input.keys[input.typed++ % CAPACITY] = key;
  if (key != KEY_END_OF_INPUT) console_write(&key, 1);
  if (key == '\n' || key == KEY_END_OF_INPUT || input.typed - input.consumed == CAPACITY) {
    input.finished = input.typed;
    wake_all(&input.consumed);
  }
}

void console_take_input(void) {
  for (char key; serial_read(&key);) {
    if (key != '\b' && key != KEY_DELETE) {
      if (input.typed - input.consumed < CAPACITY) insert(key == '\r' ? '\n' : key);
    } else if (input.typed != input.finished) {
      input.typed--;
      cprintf("\b \b");
    }
  }
}

// One key at a time, since a read may be short.
int console_read(char *to, uint32_t size) {
  if (size == 0) return 0;
  while (input.consumed == input.finished) {
    if (!sleep_on(&input.consumed)) return -1;
  }
  *to = input.keys[input.consumed++ % CAPACITY];
  return *to == KEY_END_OF_INPUT ? 0 : 1;
}

int console_write(const char *from, uint32_t size) {
  serial_write(CONSOLE_PORT, from, size);
  return size;
}

void cprintf(const char *pattern, ...) {
  va_list values;
  va_start(values, pattern);
  format(serial_write, CONSOLE_PORT, pattern, values);
  va_end(values);
}

void panic(const char *pattern, ...) {
  va_list values;
  va_start(values, pattern);
  cprintf("panic: ");
  format(serial_write, CONSOLE_PORT, pattern, values);
  cprintf("\n");
  for (;;) panicked = 1;
}
