// One of schedulers/, with its edits. It comes first, because it adds fields to struct proc.
#include "scheduler.c"

#include "kernel/file/file.h"
#include "kernel/fs/path.h"
#include "kernel/proc/exec.h"
#include "kernel/proc/lifecycle.h"

enum { STACK_SIZE = 8192 };

// What swtch() finds on a new stack: it "resumes" in trap_exit, which takes `frame` to user mode.
struct stack_top {
  uint32_t registers[4];
  void (*resume)(void);
  struct trap_frame frame;
};

struct process_table ptable;
struct cpu cpus[1];

static char stacks[MAX_PROCESSES * STACK_SIZE];
static struct proc *init;
static int last_pid;

static struct proc *allocproc(void) {
  FOR_EACH_SLOT (process) {
    if (process->state != UNUSED) continue;
    struct stack_top *top = (struct stack_top *)&stacks[(slot_of(process) + 1) * STACK_SIZE] - 1;
    *top = (struct stack_top){.resume = trap_exit};
    *process =
        (struct proc){.pid = ++last_pid, .state = EMBRYO, .frame = &top->frame, .paused_at = top};
    return process;
  }
  return NULL;
}

static void admit(struct proc *process) {
  on_new(process);
  process->state = RUNNABLE;
}

static void wake(struct proc *process) {
  process->state = RUNNABLE;
  on_wake(process);
}

void sched(void) {
  swtch(&current->paused_at, cpus[0].scheduler_paused_at);
}

void yield(void) {
  current->state = RUNNABLE;
  sched();
}

// As in xv6, `chan` stays set until the sleeper runs again.
bool sleep_on(const void *event) {
  if (current->killed) return false;
  current->chan = event;
  current->state = SLEEPING;
  sched();
  current->chan = NULL;
  return !current->killed;
}

void wake_all(const void *event) {
  FOR_EACH_SLOT (process) {
    if (process->state == SLEEPING && process->chan == event) wake(process);
  }
}

void start_init_process(void) {
  init = allocproc();
  init->directory = inode_hold(ROOT_INODE);
  if (!load_program(init, "/init", (const char *[]){"/init"}, 1)) panic("no /init");
  leave_user_space();
  admit(init);
}

int process_fork(uint32_t age) {
  struct proc *child = allocproc();
  if (child == NULL) return -1;
  if (!space_clone(&child->space, &current->space)) {
    child->state = UNUSED;
    return -1;
  }
  child->parent = current;
  memcpy(child->name, current->name, sizeof child->name);
  child->directory = inode_hold(current->directory);
  for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++) {
    struct file *file = current->files[descriptor];
    if (file != NULL) child->files[descriptor] = file_share(file);
  }
  *child->frame = *current->frame;
  child->frame->eax = 0;
  admit(child);
  return child->pid;
}

void process_exit(void) {
  if (current == init) panic("init exiting");
  for (int descriptor = 0; descriptor < MAX_DESCRIPTORS; descriptor++) {
    if (current->files[descriptor] != NULL) file_close(current->files[descriptor]);
  }
  path_release(current->directory);

  FOR_EACH_SLOT (child) {
    if (child->parent != current) continue;
    child->parent = init;
    if (child->state == ZOMBIE) wake_all(init);
  }
  wake_all(current->parent);
  current->state = ZOMBIE;
  on_end(current);
  sched();
  panic("zombie exit");
}

int process_wait(bool may_sleep) {
  bool has_child;
  do {
    has_child = false;
    FOR_EACH_SLOT (child) {
      if (child->parent != current) continue;
      has_child = true;
      if (child->state != ZOMBIE) continue;
      int pid = child->pid;
      space_destroy(&child->space);
      child->pid = 0;
      child->parent = NULL;
      child->state = UNUSED;
      return pid;
    }
  } while (has_child && sleep_on(current));
  return -1;
}

int process_kill(int pid) {
  FOR_EACH_SLOT (process) {
    if (process->state == UNUSED || process->pid != pid) continue;
    process->killed = true;
    if (process->state == SLEEPING) wake(process);
    return 0;
  }
  return -1;
}
