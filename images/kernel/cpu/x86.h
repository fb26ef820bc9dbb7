// The instructions that C has no words for.
#pragma once

#include <stdint.h>

static inline uint8_t port_read(uint16_t port) {
  uint8_t byte;
  __asm__ volatile("inb %w1, %b0" : "=a"(byte) : "Nd"(port));
  return byte;
}

static inline void port_write(uint16_t port, uint8_t byte) {
  __asm__ volatile("outb %b0, %w1" : : "a"(byte), "Nd"(port));
}

static inline void port_write_bytes(uint16_t port, const void *from, uint32_t bytes) {
  __asm__ volatile("rep outsb" : "+S"(from), "+c"(bytes) : "d"(port) : "memory");
}

static inline void port_read_words(uint16_t port, void *to, uint32_t words) {
  __asm__ volatile("rep insl" : "+D"(to), "+c"(words) : "d"(port) : "memory");
}

static inline void port_write_words(uint16_t port, const void *from, uint32_t words) {
  __asm__ volatile("rep outsl" : "+S"(from), "+c"(words) : "d"(port) : "memory");
}

static inline void load_page_directory(uint32_t physical) {
  __asm__ volatile("mov %0, %%cr3" : : "r"(physical) : "memory");
}

static inline uint32_t page_fault_address(void) {
  uint32_t address;
  __asm__ volatile("mov %%cr2, %0" : "=r"(address));
  return address;
}

// sti takes effect one instruction late, so no interrupt can slip in before the hlt.
static inline void wait_for_interrupt(void) {
  __asm__ volatile("sti; hlt; cli" : : : "memory");
}

static inline _Noreturn void halt_for_good(void) {
  for (;;) __asm__ volatile("cli; hlt");
}

struct fpu_state {
  uint8_t bytes[108];
};

// Also resets the floating-point unit.
static inline void fpu_save(struct fpu_state *state) {
  __asm__ volatile("fnsave %0" : "=m"(*state));
}

static inline void fpu_restore(const struct fpu_state *state) {
  __asm__ volatile("frstor %0" : : "m"(*state));
}

static inline void fpu_reset(void) {
  __asm__ volatile("fninit");
}

// The operand of lgdt and lidt.
struct __attribute__((packed)) table_pointer {
  uint16_t last_byte;
  const void *table;
};
