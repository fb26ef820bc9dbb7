// Processes and switching. Interrupts are off in the kernel, except in the scheduler's loop.
#include "kernel.h"

enum { STACK_WORDS = 1024, SAVED_REGISTERS = 8 };

struct {
  int last_pid;
  struct proc proc[SLOTS];
} ptable;

struct cpu cpus[1];

static uint32_t kernel_stacks[SLOTS][STACK_WORDS], user_stacks[SLOTS][STACK_WORDS];

void swtch(uint32_t **save, uint32_t *resume);
void leave_trap(void);

// Lays out the stacks as if the task had been switched away from on its way out of a trap.
static uint32_t *first_stack(int slot, const struct task *task) {
  uint32_t *user = &user_stacks[slot][STACK_WORDS - 2];
  user[1] = task->argument;
  struct trapframe *frame = (struct trapframe *)&kernel_stacks[slot][STACK_WORDS] - 1;
  frame->eip = (uint32_t)task->main;
  frame->cs = 0x1b;
  frame->eflags = 0x202;
  frame->esp = (uint32_t)user;
  frame->ss = 0x23;
  frame->ebp = 0;
  uint32_t *stack = (uint32_t *)frame;
  *--stack = (uint32_t)leave_trap;
  return stack - SAVED_REGISTERS;
}

int start(const struct task *task) {
  for (int slot = 0; slot < SLOTS; slot++) {
    struct proc *process = &ptable.proc[slot];
    if (process->state != UNUSED) continue;
    for (unsigned at = 0; at < sizeof process->name; at++) process->name[at] = task->name[at];
    process->pid = ++ptable.last_pid;
    process->parent = cpus[0].proc;
    process->killed = 0;
    process->saved_stack = first_stack(slot, task);
    process->state = RUNNABLE;
    admit(process, slot);
    return process->pid;
  }
  return -1;
}

void sched(void) {
  swtch(&cpus[0].proc->saved_stack, cpus[0].saved_stack);
}

void sleep_on(void *channel) {
  cpus[0].proc->chan = channel;
  cpus[0].proc->state = SLEEPING;
  sched();
  if (cpus[0].proc->killed) finish();
}

void wake(void *channel) {
  for (struct proc *process = ptable.proc; process < ptable.proc + SLOTS; process++)
    if (process->state == SLEEPING && process->chan == channel) process->state = RUNNABLE;
}

void finish(void) {
  struct proc *process = cpus[0].proc;
  wake(process->parent);
  leave(process);
  process->state = UNUSED;
  sched();
}

void wait_for(int pid) {
  for (struct proc *process = ptable.proc; process < ptable.proc + SLOTS; process++)
    while (process->pid == pid && process->state != UNUSED) sleep_on(cpus[0].proc);
}

void on_tick(void) {
  struct proc *process = cpus[0].proc;
  if (process) charge(process);
  if (ticks % BOOST_TICKS == 0) boost();
  if (!process) return;
  process->state = RUNNABLE;
  sched();
}

void scheduler(void) {
  for (;;) {
    __asm__ volatile("sti; nop; nop; cli");
    struct proc *process = fault == NEVER_PICKS ? 0 : pick();
    if (fault == PICKS_ONLY_SLEEPERS || (!process && fault == RUNS_SLEEPER))
      process = &ptable.proc[0];
    if (!process) continue;
    if (fault == PRINTS_AT_SWITCH) print_tick_line(process);
    cpus[0].proc = process;
    process->state = RUNNING;
    set_trap_stack(&kernel_stacks[process - ptable.proc][STACK_WORDS]);
    swtch(&cpus[0].saved_stack, process->saved_stack);
    cpus[0].proc = 0;
  }
}
