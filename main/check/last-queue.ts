import type { Trial } from '../../core/check/thorough';
import { lastQueueWorkload, ticksToLastQueue } from '../../core/check/workloads';
import { holdsFor, type Hold } from '../../core/own-kernel/boost-clock';
import type { Program } from '../../core/own-kernel/program';
import { boostInTicks, type Policy } from '../../core/policy/policy';
import type { TestBench } from './test-bench';

const WORD_BYTES = 4;
const MAX_SAMPLED_BYTES = 2 ** 20;
const MAX_SAMPLES = 250;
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
   * Holding a variable can break a correct kernel. So a run counts only if it is right all the way
   * down, only for the last queue's rules, and a fault must show again with other jobs.
   */
  test(): Trial | null {
    for (const hold of holdsFor(this.samples, boostInTicks(this.policy) ?? 1)) {
      const trial = this.runHeld(hold, 3);
      const rule = trial?.verdict.finding?.rule;
      if (!trial || (rule && this.runHeld(hold, 2)?.verdict.finding?.rule !== rule)) continue;
      const rules = trial.verdict.rules.map((it) =>
        it.status === 'broken' || OWN_RULES.includes(it.rule)
          ? it
          : { ...it, status: 'not shown' as const },
      );
      return { ...trial, verdict: { ...trial.verdict, rules, readings: [] } };
    }
    return null;
  }

  private runHeld(hold: Hold, jobs: number): Trial | null {
    const policy = { ...this.policy, boostMs: null };
    const trial = this.bench.run(lastQueueWorkload(policy, jobs), policy, () => {
      const words = this.words();
      for (const [word, next] of hold) {
        const bytes = new Uint8Array(Int32Array.of(next(words[word] ?? 0)).buffer);
        this.bench.session.machine.write(this.start + word * WORD_BYTES, bytes);
      }
    });
    const { finding, crashed, rules } = trial.verdict;
    const counts = finding
      ? finding.tick > ticksToLastQueue(policy, jobs) && finding.rule !== 'boost'
      : rules.some(({ rule, status }) => rule === 'queues' && status === 'follows');
    return counts && !crashed ? trial : null;
  }

  private words(): Int32Array {
    const { buffer, byteOffset } = this.bench.session.machine.memory;
    return new Int32Array(buffer, byteOffset + this.start, this.length);
  }
}
