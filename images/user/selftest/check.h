// Each test runs in a process of its own, in an empty directory that it must leave empty.
#pragma once

#include "user/lib/program.h"

struct test {
  const char *name;
  void (*run)(void);
};

#define TEST(function)                                                                             \
  { #function, function }

// Each list ends with an empty entry.
extern const struct test process_tests[], exec_tests[], memory_tests[], file_tests[],
    directory_tests[], pipe_tests[], fault_tests[], exhaustion_tests[];

// xv6 has no exit status, so results go down a pipe. It is the only extra descriptor of a test.
enum { RESULT_PIPE = 3, FIRST_FREE_DESCRIPTOR = 4 };
enum { FAILED = 'F', FINISHED = '.' };

enum { PAGE = 4096, BLOCK = 512, LARGEST_FILE = 140 * BLOCK };
#define KERNEL_ADDRESS ((void *)0x80100000)

// Works in a test's children too. A failure ends the process.
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE_NAME__, __LINE__))
_Noreturn void check_failed(const char *file, int line);

// Runs `action` in a child, and returns its pid.
int spawn(void (*action)(void));

// Runs `action` in a child, and says whether that got to the end.
bool survives(void (*action)(void));

void put_file(const char *path, const void *contents, int size);
void put_text(const char *path, const char *text);
bool file_holds(const char *path, const char *text);
bool reads(int descriptor, const char *text);
bool exists(const char *path);
struct file_status status_of(const char *path);

// The most that sbrk() would give now.
int spare_memory(void);
