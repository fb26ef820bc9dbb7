#pragma once

#include <stdint.h>

// `stack` is the program's stack pointer: a return address, and above it the arguments.
int system_call(uint32_t number, uint32_t stack);
