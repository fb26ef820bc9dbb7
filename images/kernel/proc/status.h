// The process table as people see it, through `ps` and Ctrl+P.
#pragma once

#include "common/abi.h"

// Fills in up to `capacity` rows in pid order, and returns how many.
int list_processes(struct process_status *rows, uint32_t capacity);

void print_process_table(void);
