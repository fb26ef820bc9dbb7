import { HANDOUT_POLICY } from '../../../core/policy/policy';
import type { SavedRun } from '../../../core/saved-run/saved-run';
import type { Proof } from '../proof';

export function sampleRun(): SavedRun {
  return {
    source: { origin: 'own', label: 'lab', hash: 'a'.repeat(64), evidence: 'samples' },
    policy: HANDOUT_POLICY,
    events: [
      { kind: 'spawn', pid: 5, parent: 2, name: 'spin', at: 0 },
      { kind: 'tick', tick: 1, pid: 5, queue: 1, at: 1 },
      { kind: 'console', text: 'Process spin 5 has consumed 100 ms in Q1\n', at: 1 },
      { kind: 'exit', pid: 5, at: 1 },
    ],
  };
}

export const SAMPLE_PROOF: Proof = {
  policy: HANDOUT_POLICY,
  sources: {
    name: 'Zoë’s lab',
    files: new Map([
      ['Makefile', Buffer.from('kernel:\n')],
      ['kernel/proc.c', Buffer.from('int queue;\n')],
    ]),
  },
  runs: [{ name: 'The handout’s test', run: sampleRun(), origin: 'live' }],
  claim: { outcome: 'broken', rule: 'order', crashed: false },
};
