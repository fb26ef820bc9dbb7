#include "kernel/proc/lifecycle.h"

#include "common/text.h"
#include "kernel/console/print.h"
#include "kernel/file/file.h"
#include "kernel/fs/path.h"
#include "kernel/proc/exec.h"
#include "kernel/sched/clock.h"
#include "kernel/sched/mlfq.h"
#include "kernel/sched/trace.h"

static struct proc *init;
static int login_shell_pid;

void start_init_process(void) {
  init = allocproc();
  init->directory = inode_hold(ROOT_INODE);
  const char *arguments[] = {"/init"};
  if (!load_program(init, "/init", arguments, 1)) panic("There is too little memory for /init.");
  fpu_reset();
  fpu_save(&init->fpu);
  make_runnable(init);
}

static void inherit(struct proc *child, struct proc *parent) {
  child->parent = parent;
  memcpy(child->name, parent->name, sizeof child->name);
  child->directory = inode_hold(parent->directory);
  for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++) {
    struct file *file = parent->files[descriptor];
    if (file != NULL) child->files[descriptor] = file_share(file);
  }

  *child->frame = *parent->frame;
  child->frame->eax = 0; // what fork() returns in the child
  fpu_save(&child->fpu);
  fpu_restore(&child->fpu);
}

int process_fork(uint32_t age) {
  struct proc *child = allocproc();
  if (child == NULL) return -1;
  if (!space_clone(&child->space, &current->space)) {
    free_process(child);
    return -1;
  }
  inherit(child, current);
  if (current == init) login_shell_pid = child->pid;

  if (ticks - current->born >= age) {
    make_runnable(child);
  } else {
    child->waiting_for = &ticks;
    child->due = current->born + age;
  }
  return child->pid;
}

static void give_children_to_init(void) {
  for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
    if (process->parent != current) continue;
    process->parent = init;
    if (process->state == ZOMBIE) wake_all(init);
  }
}

void process_exit(void) {
  if (current == init) panic("The disk's /init program ended, so the system cannot go on.");

  for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++) {
    if (current->files[descriptor] != NULL) file_close(current->files[descriptor]);
  }
  path_release(current->directory);
  space_destroy(&current->space);

  current->state = ZOMBIE;
  mlfq_leave(current);
  trace_exit(current);
  give_children_to_init();
  wake_all(current->parent); // a parent in wait() sleeps on its own address
  yield();
  panic("The scheduler ran a process that had ended.");
}

int process_wait(bool may_sleep) {
  do {
    bool has_child = false;
    for (struct proc *process = oldest_process; process != NULL; process = process->younger) {
      if (process->parent != current) continue;
      has_child = true;
      if (process->state == ZOMBIE) {
        free_process(process);
        return process->pid;
      }
    }
    if (!has_child) return -1;
    if (!may_sleep) return 0;
  } while (sleep_on(current));
  return -1;
}

static void kill(struct proc *victim) {
  victim->killed = true;
  if (victim->waiting_for != NULL) make_runnable(victim);
}

// init is out of reach: without it the system would stop.
int process_kill(int pid) {
  for (struct proc *process = init->younger; process != NULL; process = process->younger) {
    if (process->pid != pid) continue;
    kill(process);
    return 0;
  }
  return -1;
}

void kill_all_jobs(void) {
  for (struct proc *process = init->younger; process != NULL; process = process->younger) {
    if (process->pid != login_shell_pid) kill(process);
  }
}
