// One queue of processes for each level. Joining, leaving and finding the front take constant time.
#pragma once

#include <stdbool.h>

struct proc;

struct queue_link {
  struct queue_link *ahead, *behind; // both NULL outside a queue
};

// Why a process joins a queue. Only the event port cares.
enum queue_cause {
  CAUSE_NEW,
  CAUSE_WOKE,
  CAUSE_DEMOTED,
  CAUSE_ROTATED,
  CAUSE_BOOSTED,
  CAUSE_PROMOTED,
};

void queue_init(void);

// The process leaves the queue that it is in, if any, and joins the one of its `level`.
void queue_push_back(struct proc *process, enum queue_cause cause);
void queue_push_front(struct proc *process, enum queue_cause cause);

void queue_remove(struct proc *process);
bool is_queued(const struct proc *process);

struct proc *queue_front(int level); // NULL if it is empty
int queue_length(int level);         // walks the queue
