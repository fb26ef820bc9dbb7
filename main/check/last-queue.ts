import type { Trial } from '../../core/check/thorough';
import type { Rule } from '../../core/check/verdict';
import { lastQueueWorkload, ticksToLastQueue } from '../../core/check/workloads';
import { SHELL_PID } from '../../core/log/tick-line';
import { holdsFor, type Hold } from '../../core/own-kernel/boost-clock';
import type { Program } from '../../core/own-kernel/program';
import { boostInTicks, type Policy } from '../../core/policy/policy';
import { IDLE_PID } from '../../core/run/events';
import type { TestBench } from './test-bench';

const WORD_BYTES = 4;
const MAX_SAMPLED_BYTES = 2 ** 20;
const MAX_SAMPLES = 250;
const JOBS = 3;
const OWN_RULES = ['queues', 'round-robin'];

/** Reaches the last queue of a watched kernel, by changing its boost clock in the test's machine. */
export class BoostHolder {
  private readonly samples: Int32Array[] = [];
  private readonly start: number;
  private readonly length: number;

  constructor(
    private readonly bench: TestBench,
    private readonly program: Program,
    private readonly policy: Policy,
  ) {
    // The variables come last in a kernel.
    const end = Math.max(...program.elf.segments.map((it) => it.physical + it.memorySize));
    const start = Math.max(
      Math.min(...program.elf.segments.map((it) => it.physical)),
      end - MAX_SAMPLED_BYTES,
    );
    this.start = start - (start % WORD_BYTES);
    this.length = Math.floor((end - this.start) / WORD_BYTES);
  }

  /** Call after each tick of a busy run that spans some boosts. */
  sample(): void {
    const { layout, kernelBase } = this.program;
    if (this.samples.length === MAX_SAMPLES || !layout) return;
    const { address, stride, slots } = layout.table;
    const table = (address - kernelBase - this.start) / WORD_BYTES;
    const end = table + (stride * slots) / WORD_BYTES;
    this.samples.push(this.words().slice().fill(0, Math.max(0, table), Math.max(0, end)));
  }

  /**
   * Holding a variable can break a correct kernel. So a run counts only for the last queue's rules,
   * and a fault must show again with fewer jobs.
   */
  test(): Trial | null {
    for (const hold of holdsFor(this.samples, boostInTicks(this.policy) ?? 1)) {
      const trial = this.runHeld(hold, JOBS);
      const { finding, crashed, rules } = trial.verdict;
      const counts =
        finding || crashed
          ? this.isOwnFault(trial, this.runHeld(hold, JOBS - 1))
          : rules.some(({ rule, status }) => rule === 'queues' && status === 'follows');
      if (!counts) continue;
      const own = rules.map((it) =>
        it.status === 'broken' || OWN_RULES.includes(it.rule)
          ? it
          : { ...it, status: 'not shown' as const },
      );
      return { ...trial, verdict: { ...trial.verdict, rules: own, readings: [] } };
    }
    return null;
  }

  /**
   * Either both runs are right all the way down, or every job in both gets the very same turns.
   * A held clock that upsets a quantum strikes by the time, and so hits some jobs and not others.
   */
  private isOwnFault(trial: Trial, again: Trial): boolean {
    const { policy } = this;
    const [first, second] = [troubleIn(trial), troubleIn(again)];
    if (!first || first.kind !== second?.kind) return false;
    const [late, soon] = [ticksToLastQueue(policy, JOBS), ticksToLastQueue(policy, JOBS - 1)];
    const isInLastQueue = first.tick >= late && second.tick >= soon;
    // A boost that was only put off would come at the same time in both.
    if (first.kind === 'boost') return isInLastQueue && first.tick - second.tick >= late - soon;
    const turns = [...turnsOfJobs(trial), ...turnsOfJobs(again)].map(
      (lengths) => `${lengths.slice(0, policy.quantaMs.length)}`,
    );
    const isAlike = turns.length === 2 * JOBS - 1 && new Set(turns).size === 1;
    if (first.kind === 'quantum') return isAlike;
    return isInLastQueue || (isAlike && first.kind !== 'crash');
  }

  private runHeld(hold: Hold, jobs: number): Trial {
    const policy = { ...this.policy, boostMs: null };
    return this.bench.run(lastQueueWorkload(policy, jobs), policy, () => {
      const words = this.words();
      for (const [word, next] of hold) {
        const bytes = new Uint8Array(Int32Array.of(next(words[word] ?? 0)).buffer);
        this.bench.session.machine.write(this.start + word * WORD_BYTES, bytes);
      }
    });
  }

  private words(): Int32Array {
    const { buffer, byteOffset } = this.bench.session.machine.memory;
    return new Int32Array(buffer, byteOffset + this.start, this.length);
  }
}

function troubleIn(trial: Trial): { kind: Rule | 'crash'; tick: number } | null {
  const { finding, crashed } = trial.verdict;
  if (finding) return { kind: finding.rule, tick: finding.tick };
  const tick = turnsOfJobs(trial)
    .flat()
    .reduce((sum, length) => sum + length, 0);
  return crashed ? { kind: 'crash', tick } : null;
}

/** For each job, the lengths of its turns in ticks. */
function turnsOfJobs({ run }: Trial): number[][] {
  const turns = new Map<number, number[]>();
  let last = IDLE_PID;
  for (const event of run.events) {
    if (event.kind !== 'tick' || event.pid <= SHELL_PID) continue;
    const lengths = turns.get(event.pid) ?? [];
    lengths.push(event.pid === last ? (lengths.pop() ?? 0) + 1 : 1);
    turns.set(event.pid, lengths);
    last = event.pid;
  }
  return [...turns.values()];
}
