// The kernel prints a line for each process that it kills here. That is as it should be.
#include "user/selftest/check.h"

static volatile char *target;

static void read_target(void) {
  (void)*target;
}

static void write_target(void) {
  *target = 1;
}

static void jump_to_target(void) {
  ((void (*)(void))target)();
}

static void touch_returned_page(void) {
  target = sbrk(PAGE);
  write_target();
  sbrk(-PAGE);
  write_target();
}

static void overflow_the_stack(void) {
  __asm__ volatile("1: call 1b");
}

static void give_up_all_memory(void) {
  sbrk(-(int)sbrk(0));
}

static void wild_accesses_kill(void) {
  char *end = sbrk(0);
  char *const wild[] = {end, end - 2 * PAGE, KERNEL_ADDRESS, (char *)0xFEE00000};
  for (size_t index = 0; index < COUNT_OF(wild); index++) {
    target = wild[index];
    CHECK(!survives(read_target) && !survives(write_target) && !survives(jump_to_target));
  }
  CHECK(!survives(touch_returned_page) && !survives(overflow_the_stack));
  CHECK(!survives(give_up_all_memory));
  target = end - 1;
  CHECK(survives(read_target));
}

#define ATTEMPT(name, instructions)                                                                \
  static void name(void) {                                                                         \
    __asm__ volatile(instructions : : : "eax", "ecx", "edx", "memory");                            \
  }

ATTEMPT(mask_interrupts, "cli")
ATTEMPT(halt, "hlt")
ATTEMPT(read_port, "inb $0x60, %%al")
ATTEMPT(write_port, "outb %%al, $0x80")
ATTEMPT(change_page_tables, "mov %%eax, %%cr3")
ATTEMPT(change_trap_table, "lidt (%%esp)")
ATTEMPT(fake_the_timer, "int $32")
ATTEMPT(use_unknown_vector, "int $200")
ATTEMPT(hit_breakpoint, "int3")
ATTEMPT(load_kernel_segment, "mov $0x10, %%eax; mov %%eax, %%ds")
ATTEMPT(jump_to_kernel_segment, "ljmp $0x08, $0")
ATTEMPT(return_to_kernel_segment, "pushf; push $0x08; push $0; iret")
ATTEMPT(enter_wild_frame, "mov $0x80100000, %%ebp; enter $0, $8")
ATTEMPT(run_invalid_opcode, "ud2")
ATTEMPT(divide_by_zero, "xor %%ecx, %%ecx; div %%ecx")

static void forbidden_instructions_kill(void) {
  void (*const attempts[])(void) = {
      mask_interrupts,
      halt,
      read_port,
      write_port,
      change_page_tables,
      change_trap_table,
      fake_the_timer,
      use_unknown_vector,
      hit_breakpoint,
      load_kernel_segment,
      jump_to_kernel_segment,

      run_invalid_opcode,
      divide_by_zero,
      return_to_kernel_segment,
      enter_wild_frame,
  };
  for (size_t index = 0; index < COUNT_OF(attempts); index++) CHECK(!survives(attempts[index]));
}

// The kernel must not depend on the flags and segments that a program leaves behind.
static void odd_registers_do_no_harm(void) {
  int child = CALL_FORK;
  __asm__ volatile("push %%ds; push %%es; mov %1, %%ds; mov %1, %%es; std;"
                   "int %2;"
                   "cld; pop %%es; pop %%ds"
                   : "+a"(child)
                   : "r"(0), "i"(SYSTEM_CALL_VECTOR)
                   : "memory");
  if (child == 0) {
    put_text("file", "unharmed");
    exit();
  }
  CHECK(wait() == child && file_holds("file", "unharmed") && unlink("file") == 0);
}

const struct test fault_tests[] = {
    TEST(wild_accesses_kill),
    TEST(forbidden_instructions_kill),
    TEST(odd_registers_do_no_harm),
    {0},
};
