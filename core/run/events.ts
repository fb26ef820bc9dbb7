/**
 * The event log is the only source of truth: every view is a function of it.
 * Queues count from 1, and `null` means that the source cannot show the value.
 */

/** The pid that stands for "nothing ran". */
export const IDLE_PID = 0;

export const QUEUE_CAUSES = [
  'new',
  'woke',
  'demoted',
  'rotated',
  'boosted',
  'promoted',
  'seen',
] as const;
/** `seen` is for a place that was observed from outside, with no cause given. */
export type QueueCause = (typeof QUEUE_CAUSES)[number];

/** `left` is what remains of the process's quantum, in ticks. */
interface Placement {
  pid: number;
  queue: number | null;
  left: number | null;
}

export interface Failure {
  /** For programs: `panic`, `hang`, `triple-fault` and so on. */
  reason: string;
  /** What happened and what to do, in a student's words. */
  message: string;
  /** Supporting lines, such as a call stack. */
  details: string[];
}

export type Happening =
  | { kind: 'spawn'; pid: number; parent: number; name: string }
  | { kind: 'rename'; pid: number; name: string }
  /** The process is runnable, and moves to the end of a queue, or to its front. */
  | ({ kind: 'queue'; cause: QueueCause; front: boolean } & Placement)
  /** The CPU goes to this process, or stays with it. It keeps its place in its queue. */
  | ({ kind: 'run' } & Placement)
  /** The process leaves its queue, or its level changes while it sleeps. */
  | ({ kind: 'sleep' } & Placement)
  | { kind: 'exit'; pid: number }
  /** Timer interrupt number `tick` found this process running. */
  | { kind: 'tick'; tick: number; pid: number; queue: number | null }
  | { kind: 'boost' }
  /**
   * Opens the log of a kernel that does not report its queues: `names` may hold them, and `chosen`
   * is the user's pick. Its events have no queues or boosts until `Lanes` has read them.
   */
  | { kind: 'fields'; names: string[]; chosen?: string }
  /** Those of a process's fields that changed, by their place in `names`. */
  | {
      kind: 'values';
      pid: number;
      values: [field: number, value: number | null][];
      atPick?: boolean;
    }
  /** Console output: printable text, tabs, newlines and backspaces, and nothing else. */
  | { kind: 'console'; text: string }
  /** Enter was pressed on this line. */
  | { kind: 'command'; line: string }
  /** Something that the user should know. It replaces any of its topic; an empty one withdraws it. */
  | { kind: 'notice'; topic: string; message: string }
  /** The guest crashed or hung. Nothing follows. */
  | ({ kind: 'failure' } & Failure);

/**
 * `at` is the time since boot in ticks, and never decreases. Tick n and all that the kernel does
 * about it (its line, a demotion, a boost, the next pick) are at exactly n, so the time charged by
 * tick n lies between n - 1 and n.
 */
export type RunEvent = Happening & { at: number };
