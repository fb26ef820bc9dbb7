import { queueName, type Policy } from '../policy/policy';
import type { Recording } from '../run/recording';
import type { LiveProcess, QueueState } from '../schedule/queue-state';
import { parseTickLine } from '../log/tick-line';
import { findingOf, statementOf } from './rules';
import type { Breach, Finding, Rule } from './verdict';

export interface TimedBreach extends Breach {
  at: number;
}

/** Puts into words what was seen in a running kernel, where the queues are known and not inferred. */
export class Sightings {
  /** The present time. */
  at = 0;

  constructor(
    private readonly queues: QueueState,
    private readonly policy: Policy,
  ) {}

  badEntry(pid: number, queue: number | null, ahead?: LiveProcess): TimedBreach {
    const place = queue === 1 ? `the front of ${this.name(1)}, ahead of pid ${ahead?.pid}` : null;
    return this.breach('entry', `the new pid ${pid} joined ${place ?? this.name(queue)}.`);
  }

  sleeperRan(pid: number): TimedBreach {
    const process = this.queues.process(pid);
    const state = process ? `(${process.name}) was run while it slept` : 'was run after it ended';
    return this.breach('runnable', `pid ${pid} ${state}.`);
  }

  idleWithWork(): TimedBreach | null {
    const ready = this.queues.processes.find(({ asleep }) => !asleep);
    if (!ready) return null;
    const happened = `nothing ran while pid ${ready.pid} was waiting in ${this.name(ready.queue)}.`;
    return this.breach('priority', happened, this.turnOf(ready));
  }

  passedOver(process: LiveProcess, other: LiveProcess): TimedBreach {
    const ran = `pid ${process.pid} ran in ${this.name(process.queue)}`;
    if (other.queue !== process.queue) {
      const happened = `${ran} while pid ${other.pid} was waiting in ${this.name(other.queue)}.`;
      return this.breach('priority', happened, this.turnOf(other));
    }
    const rule = process.queue === this.policy.names.length ? 'round-robin' : 'order';
    const happened = `${ran} although pid ${other.pid} was ahead of it there.`;
    return this.breach(rule, happened, this.turnOf(other));
  }

  turnTaken(process: LiveProcess, holder: LiveProcess): TimedBreach {
    const happened = `pid ${process.pid} took the CPU in the middle of pid ${holder.pid}'s quantum.`;
    return this.breach('quantum', happened, this.turnOf(holder));
  }

  /** `afterBoost` says that a boost had left the process with its old quantum. */
  wrongLength(pid: number, queue: number, used: number, afterBoost: boolean): TimedBreach {
    const [usedMs, quantumMs] = [used * this.policy.tickMs, this.policy.quantaMs[queue - 1] ?? 0];
    const what =
      usedMs < quantumMs
        ? `lost its place in ${this.name(queue)} after only ${usedMs} of its ${quantumMs} ms`
        : `went on in ${this.name(queue)} after its ${quantumMs} ms were used up`;
    const expected = `A quantum of ${quantumMs} ms in ${this.name(queue)}.`;
    return afterBoost
      ? this.breach('boost', `pid ${pid} ${what}: the boost had not renewed its quantum.`, expected)
      : this.breach('quantum', `pid ${pid} ${what}.`, expected);
  }

  wrongDemotion(pid: number, from: number, to: number, due: number): TimedBreach {
    const move = to === from ? 'stayed there' : `went to ${this.name(to)}`;
    const happened = `pid ${pid} used up its quantum in ${this.name(from)} and ${move}.`;
    return this.breach('demotion', happened, `Pid ${pid} at the end of ${this.name(due)}.`);
  }

  mistimedBoost(happened: string): TimedBreach {
    return this.breach('boost', happened);
  }

  leftBehind({ pid, queue }: LiveProcess): TimedBreach {
    return this.breach('boost', `the boost left pid ${pid} behind in ${this.name(queue)}.`);
  }

  private turnOf({ pid, queue }: LiveProcess): string {
    return `The CPU for pid ${pid} in ${this.name(queue)}.`;
  }

  private name(queue: number | null): string {
    return queue === null ? 'an unknown queue' : queueName(this.policy, queue);
  }

  private breach(rule: Rule, happened: string, expected?: string): TimedBreach {
    const queues = this.policy.names.map((name, level) => ({
      name,
      pids: this.queues.members(level + 1).map(({ pid }) => pid),
    }));
    expected ??= statementOf(rule, this.policy);
    return { rule, happened, expected, queues, at: this.at };
  }
}

/** Ties a breach to the next console line, which is the first that could show it. */
export function locate(breach: TimedBreach, { transcript, origin }: Recording): Finding {
  const index = Math.min(transcript.countUntil(breach.at), transcript.lines.length - 1);
  const line = transcript.lines[index];
  const tick = Math.floor(breach.at) + 1;
  const moment = tick > origin ? `After tick ${tick - 1 - origin}` : 'Before the first command';
  return line?.at === tick && parseTickLine(line.text)
    ? findingOf(breach, index + 1, tick)
    : findingOf(breach, index + 1, breach.at, moment);
}
