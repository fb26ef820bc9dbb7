// The serial console, with a key buffer that overflows as xv6's does.
#include "kernel.h"

enum { SERIAL = 0x3f8, BUFFERED_KEYS = 128 };

struct {
  char keys[BUFFERED_KEYS];
  uint32_t taken, committed, typed;
} input;

volatile int panicked;

void put(char character) {
  out(SERIAL, character);
}

void print(const char *text) {
  while (*text) put(*text++);
}

void print_number(uint32_t number) {
  if (number >= 10) print_number(number / 10);
  put('0' + number % 10);
}

void receive_keys(void) {
  while (in(SERIAL + 5) & 1) {
    char key = in(SERIAL);
    if (input.typed - input.taken == BUFFERED_KEYS) continue;
    input.keys[input.typed++ % BUFFERED_KEYS] = key;
    put(key);
    if (key != '\n' && input.typed - input.taken < BUFFERED_KEYS) continue;
    input.committed = input.typed;
    wake(&input.taken);
  }
}

int next_key(void) {
  while (input.taken == input.committed) sleep_on(&input.taken);
  return input.keys[input.taken++ % BUFFERED_KEYS];
}

void panic(const char *reason) {
  print("panic: ");
  print(reason);
  print("\n");
  panicked = 1;
  while (panicked) continue;
}
