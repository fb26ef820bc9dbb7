// All that the rest of the kernel knows about the scheduling policy.
#pragma once

struct proc;

void mlfq_admit(struct proc *process); // it is new, and ready to run
void mlfq_leave(struct proc *process); // it was running, and goes to sleep or has ended
void mlfq_wake(struct proc *process);  // it was asleep, and is ready again

// A timer interrupt found this process running, or NULL for an idle CPU.
void mlfq_tick(struct proc *running);

// Who runs now, or NULL. Asked after each tick, and whenever the CPU is free.
struct proc *mlfq_pick(void);
