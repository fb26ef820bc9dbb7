#include "kernel/console/print.h"

#include "common/text.h"
#include "kernel/console/serial.h"
#include "kernel/cpu/x86.h"

void cprintf(const char *pattern, ...) {
  va_list values;
  va_start(values, pattern);
  format(serial_write, CONSOLE_PORT, pattern, values);
  va_end(values);
}

static void print_line(int port, const char *prefix, const char *pattern, va_list values) {
  serial_write(port, prefix, text_length(prefix));
  format(serial_write, port, pattern, values);
  serial_write(port, "\n", 1);
}

void panic(const char *pattern, ...) {
  va_list for_console, for_events;
  va_start(for_console, pattern);
  va_copy(for_events, for_console);
  print_line(CONSOLE_PORT, "panic: ", pattern, for_console);
  print_line(EVENT_PORT, "panic ", pattern, for_events);
  halt_for_good();
}
