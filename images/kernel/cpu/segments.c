#include "kernel/cpu/segments.h"

#include "kernel/cpu/x86.h"

static struct {
  uint32_t previous_task;
  void *trap_stack;
  uint32_t trap_stack_segment;
  uint16_t unused[45];
  uint16_t port_bitmap_offset;
} task_state;

// Base 0, limit 4 GB, 32-bit. The access byte holds the privilege level and code or data.
#define FLAT_SEGMENT(access) (0x00CF00000000FFFFull | (uint64_t)(access) << 40)

static uint64_t descriptors[TASK_STATE / 8 + 1] = {
    [KERNEL_CODE / 8] = FLAT_SEGMENT(0x9B),
    [KERNEL_DATA / 8] = FLAT_SEGMENT(0x93),
    [USER_CODE / 8] = FLAT_SEGMENT(0xFB),
    [USER_DATA / 8] = FLAT_SEGMENT(0xF3),
};

static uint64_t task_state_descriptor(void) {
  const uint64_t base = (uint32_t)&task_state, present_and_available = 0x89;
  return (sizeof task_state - 1) | (base & 0xFFFFFF) << 16 | present_and_available << 40 |
         (base >> 24) << 56;
}

void segments_init(void) {
  task_state.trap_stack_segment = KERNEL_DATA;
  // A bitmap that begins past the end of the segment forbids every port to user mode.
  task_state.port_bitmap_offset = sizeof task_state;
  descriptors[TASK_STATE / 8] = task_state_descriptor();

  struct table_pointer pointer = {sizeof descriptors - 1, descriptors};
  __asm__ volatile("lgdt %0; ljmp %1, $1f; 1:" : : "m"(pointer), "i"(KERNEL_CODE) : "memory");
  __asm__ volatile("mov %0, %%ss; mov %0, %%ds; mov %0, %%es" : : "r"(KERNEL_DATA));
  __asm__ volatile("mov %0, %%fs; mov %0, %%gs" : : "r"(0));
  __asm__ volatile("ltr %w0" : : "r"(TASK_STATE));
}

void set_trap_stack(void *top) {
  task_state.trap_stack = top;
}
