#include "kernel/console/serial.h"

#include "common/text.h"
#include "kernel/cpu/x86.h"

// The registers of a 16550 UART, and the values that we use.
enum { DATA, INTERRUPT_ENABLE, FIFO_CONTROL, LINE_CONTROL, MODEM_CONTROL, LINE_STATUS };
enum {
  SET_DIVISOR = 0x80,
  EIGHT_BITS = 0x03,
  FIFO_ON = 0x01,
  FIFO_SIZE = 16,
  READY_WITH_INTERRUPT_LINE = 0x0B,
  INTERRUPT_ON_INPUT = 0x01,
  HAS_INPUT = 0x01,
  OUTPUT_EMPTY = 0x20,
};

static void configure(int port) {
  port_write(port + LINE_CONTROL, SET_DIVISOR);
  port_write(port + DATA, 1); // 115200 baud
  port_write(port + INTERRUPT_ENABLE, 0);
  port_write(port + LINE_CONTROL, EIGHT_BITS);
  port_write(port + FIFO_CONTROL, FIFO_ON);
  port_write(port + MODEM_CONTROL, READY_WITH_INTERRUPT_LINE);
}

void serial_init(void) {
  configure(CONSOLE_PORT);
  configure(EVENT_PORT);
  port_write(CONSOLE_PORT + INTERRUPT_ENABLE, INTERRUPT_ON_INPUT);
}

// A port that is not there reads as all ones, so it never keeps us waiting.
void serial_write(int port, const char *text, size_t length) {
  for (size_t sent = 0; sent < length; sent += FIFO_SIZE) {
    while (!(port_read(port + LINE_STATUS) & OUTPUT_EMPTY)) continue;
    port_write_bytes(port + DATA, text + sent, smaller(length - sent, FIFO_SIZE));
  }
}

bool serial_read(char *byte) {
  if (!(port_read(CONSOLE_PORT + LINE_STATUS) & HAS_INPUT)) return false;
  *byte = port_read(CONSOLE_PORT + DATA);
  return true;
}
