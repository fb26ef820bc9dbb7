#include "kernel/sched/queue.h"

#include <stddef.h>

#include "kernel/proc/proc.h"
#include "kernel/sched/policy.h"
#include "kernel/sched/trace.h"

// Each queue is a ring through its anchor: the front is behind the anchor, the back is ahead of it.
// A ring is never empty, so there are no special cases.
static struct queue_link anchors[MAX_LEVELS];

void queue_init(void) {
  for (int level = 0; level < MAX_LEVELS; level++) {
    anchors[level].ahead = anchors[level].behind = &anchors[level];
  }
}

bool is_queued(const struct proc *process) {
  return process->link.ahead != NULL;
}

void queue_remove(struct proc *process) {
  if (!is_queued(process)) return;
  struct queue_link *link = &process->link;
  link->ahead->behind = link->behind;
  link->behind->ahead = link->ahead;
  link->ahead = link->behind = NULL;
}

static void insert_behind(struct queue_link *place, struct queue_link *link) {
  link->ahead = place;
  link->behind = place->behind;
  place->behind->ahead = link;
  place->behind = link;
}

void queue_push_back(struct proc *process, enum queue_cause cause) {
  queue_remove(process);
  insert_behind(anchors[process->level].ahead, &process->link);
  trace_queue(process, cause, "back");
}

void queue_push_front(struct proc *process, enum queue_cause cause) {
  queue_remove(process);
  insert_behind(&anchors[process->level], &process->link);
  trace_queue(process, cause, "front");
}

struct proc *queue_front(int level) {
  struct queue_link *front = anchors[level].behind;
  if (front == &anchors[level]) return NULL;
  return (struct proc *)((char *)front - offsetof(struct proc, link));
}

int queue_length(int level) {
  int length = 0;
  const struct queue_link *anchor = &anchors[level];
  for (const struct queue_link *link = anchor->behind; link != anchor; link = link->behind) {
    length++;
  }
  return length;
}
