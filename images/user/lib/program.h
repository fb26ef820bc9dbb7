// What nearly every program needs.
#pragma once

#include "common/format.h"
#include "common/text.h"
#include "user/lib/system.h"

// Each program defines this. `words[0]` is its own name, and xv6 has no exit status to return.
void main(int count, char **words);

PRINTF_LIKE(1) void print(const char *pattern, ...);
PRINTF_LIKE(1) void print_error(const char *pattern, ...);

// Prints the message as an error, and exits.
PRINTF_LIKE(1) _Noreturn void fail(const char *pattern, ...);

bool status_of_path(const char *path, struct file_status *status);

// Like exec(), but also looks for a plain name in the root, where the programs are. If neither
// works, it says why and exits.
_Noreturn void become(char *const *words);

// Calls `use` on each named file in turn. With no names it gets the standard input, named "".
void for_each_input(const char *program, char **paths, void (*use)(int input, const char *name));
