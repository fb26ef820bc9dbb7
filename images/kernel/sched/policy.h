// The scheduler's settings. They are the handout's unless the boot command line says otherwise.
#pragma once

#include <stdbool.h>

#include "common/abi.h"

// Levels count from 0, so level 0 is the queue that is printed as Q1.
enum { TOP_LEVEL = 0, MAX_LEVELS = 8 };

enum boost_order { HIGHEST_FIRST, LOWEST_FIRST, BY_PID };

struct policy {
  uint32_t tick_ms; // what one tick is called in the printed line
  int levels;
  uint32_t quanta[MAX_LEVELS]; // in ticks
  char names[MAX_LEVELS][QUEUE_NAME_SIZE];
  uint32_t boost_period; // in ticks, or 0 for no boost
  enum boost_order boost_order;
  uint32_t promote_after; // whole quanta in the last queue, or 0 for no promotion
  uint32_t promote_times; // the most promotions in one process's life
  bool preempt;           // whether a higher queue takes the CPU in mid-quantum
  bool fresh_quantum_on_wake;
};

extern struct policy policy;
