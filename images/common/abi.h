// What the kernel and its programs agree on. Up to CALL_CLOSE, this is the interface of x86 xv6.
#pragma once

#include <stdint.h>

#define SYSTEM_CALL_VECTOR 64

enum system_call {
  CALL_FORK = 1,
  CALL_EXIT,
  CALL_WAIT,
  CALL_PIPE,
  CALL_READ,
  CALL_KILL,
  CALL_EXEC,
  CALL_FSTAT,
  CALL_CHDIR,
  CALL_DUP,
  CALL_GETPID,
  CALL_SBRK,
  CALL_SLEEP,
  CALL_UPTIME,
  CALL_OPEN,
  CALL_WRITE,
  CALL_MKNOD,
  CALL_UNLINK,
  CALL_LINK,
  CALL_MKDIR,
  CALL_CLOSE,

  // Our additions leave a gap, because coursework adds its own calls from 22 on.
  CALL_LIST_PROCESSES = 100,
  CALL_TRY_WAIT,
  CALL_FORK_AT_AGE,
  CALL_TICK_PROGRESS,
  CALL_LINE_WAS_STOPPED,
};

enum {
  MAX_PROCESSES = 64,
  MAX_DESCRIPTORS = 16,
  MAX_ARGUMENTS = 31,
  PROCESS_NAME_SIZE = 16,
  QUEUE_NAME_SIZE = 13,
  FILE_NAME_LENGTH = 14,
  CONSOLE_MAJOR = 1,
  UNITS_PER_TICK = 10000, // the unit of `spin N` and of tick_progress()
};

enum open_mode { OPEN_READ = 0, OPEN_WRITE = 1, OPEN_READ_WRITE = 2, OPEN_CREATE = 0x200 };

enum file_type { TYPE_FREE, TYPE_DIRECTORY, TYPE_FILE, TYPE_DEVICE };

struct file_status {
  int16_t type;
  int32_t device;
  uint32_t inode;
  int16_t links;
  uint32_t size;
};

struct directory_entry {
  uint16_t inode;              // 0 marks a free entry
  char name[FILE_NAME_LENGTH]; // a name of full length has no NUL
};

struct process_status {
  int32_t pid;
  int32_t parent;
  uint32_t ticks_left;
  uint32_t ticks_used;
  uint32_t memory;
  char name[PROCESS_NAME_SIZE];
  char state[12];
  char queue[QUEUE_NAME_SIZE];
};

// Ctrl+P and `ps` print the same table.
#define PROCESS_TABLE_HEADING "  PID PARENT STATE    QUEUE  LEFT  TICKS     KB NAME\n"
#define PROCESS_TABLE_ROW(row)                                                                     \
  "%5d %6d %-8s %-5s %5u %6u %6u %s\n", (row).pid, (row).parent, (row).state, (row).queue,         \
      (row).ticks_left, (row).ticks_used, (row).memory / 1024, (row).name
