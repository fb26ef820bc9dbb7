#include "user/selftest/check.h"

static bool all_zero(const char *start, int size) {
  while (size > 0 && start[size - 1] == 0) size--;
  return size == 0;
}

static void bss_starts_zeroed(void) {
  static char untouched[3 * PAGE];
  __asm__ volatile("" : : "r"(untouched) : "memory"); // or the compiler would know the answer
  CHECK(all_zero(untouched, sizeof untouched));
}

static void sbrk_moves_by_bytes(void) {
  char *start = sbrk(0);
  CHECK(sbrk(1) == start && sbrk(3 * PAGE) == start + 1 && all_zero(start, 3 * PAGE + 1));
  memset(start, 7, 3 * PAGE + 1);
  CHECK(sbrk(-3 * PAGE) == start + 3 * PAGE + 1 && sbrk(3 * PAGE) == start + 1);
  CHECK(start[0] == 7 && all_zero(start + 1, 3 * PAGE));
}

static void sbrk_keeps_nothing_when_it_fails(void) {
  char *start = sbrk(0);
  int spare = spare_memory();
  const int changes[] = {INT32_MAX, INT32_MIN, spare + 64 * PAGE, -(int)start - 1};
  for (size_t index = 0; index < COUNT_OF(changes); index++) {
    CHECK(sbrk(changes[index]) == (void *)-1 && sbrk(0) == start);
  }
  CHECK(spare_memory() == spare);
}

static void calls_refuse_wild_pointers(void) {
  // Nothing has moved the break, so it is just above the stack page.
  char *end = sbrk(0), *guard = end - 2 * PAGE;
  char *const wild[] = {end, end + PAGE, guard, KERNEL_ADDRESS, (char *)0x7FFFFFFF, (char *)-1};
  int file = open("/README", OPEN_READ);
  for (size_t index = 0; index < COUNT_OF(wild); index++) {
    void *bad = wild[index];
    CHECK(read(file, bad, 1) == -1 && write(STANDARD_OUTPUT, bad, 1) == -1);
    CHECK(fstat(file, bad) == -1 && pipe(bad) == -1 && list_processes(bad, 1) == -1);
    CHECK(open(bad, OPEN_CREATE) == -1 && mkdir(bad) == -1 && mknod(bad, 1, 1) == -1);
    CHECK(link(bad, "new") == -1 && link("/README", bad) == -1 && unlink(bad) == -1);
    CHECK(chdir(bad) == -1 && exec(bad, (char *[]){NULL}) == -1);
  }
  CHECK(read(file, end - 1, 2) == -1 && read(file, guard - 1, 2) == -1);
  CHECK(read(file, end - 1, -1) == -1 && read(file, end - 1, INT32_MAX) == -1);

  char *unended = memset(sbrk(4), 'a', 4);
  CHECK(open(unended, OPEN_CREATE) == -1);

  char *slashes = memset(sbrk(PAGE + 1), '/', PAGE);
  CHECK(open(slashes, OPEN_READ) == -1 && open(slashes + 1, OPEN_READ) >= 0);
}

static void address_zero_is_valid(void) {
  put_file("code", NULL, 16);
  char copy[16];
  CHECK(read(open("code", OPEN_READ), copy, 16) == 16 && same_bytes(copy, NULL, 16));
  CHECK(unlink("code") == 0);
}

static int call_with_stack(int number, uint32_t stack) {
  __asm__ volatile("xchg %1, %%esp; int %2; xchg %1, %%esp"
                   : "+a"(number), "+r"(stack)
                   : "i"(SYSTEM_CALL_VECTOR));
  return number;
}

static void calls_refuse_wild_stacks_and_numbers(void) {
  uint32_t end = (uint32_t)sbrk(0);
  CHECK(call_with_stack(CALL_DUP, end - 6) == -1 && call_with_stack(CALL_DUP, 0x80100000) == -1);
  CHECK(call_with_stack(CALL_GETPID, 0x80100000) == getpid());
  const int numbers[] = {0, -1, CALL_CLOSE + 1, CALL_LINE_WAS_STOPPED + 1, INT32_MAX};
  for (size_t index = 0; index < COUNT_OF(numbers); index++) {
    CHECK(call_with_stack(numbers[index], end - PAGE) == -1);
  }
}

const struct test memory_tests[] = {
    TEST(bss_starts_zeroed),
    TEST(sbrk_moves_by_bytes),
    TEST(sbrk_keeps_nothing_when_it_fails),
    TEST(calls_refuse_wild_pointers),
    TEST(address_zero_is_valid),
    TEST(calls_refuse_wild_stacks_and_numbers),
    {0},
};
