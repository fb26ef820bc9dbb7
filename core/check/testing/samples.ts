import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HANDOUT_POLICY } from '../../policy/policy';
import { parsePolicy } from '../../policy/policy-file';
import { decodeText } from '../../text/decode';

export const samplePath = (file: string) => join(__dirname, '..', 'fixtures', file);
export const sample = (file: string) => decodeText(readFileSync(samplePath(file)));
export const samplePolicy = (file: string) =>
  file ? parsePolicy(sample(file), file) : HANDOUT_POLICY;

export const SAMPLES = sample('expected.tsv')
  .split('\n')
  .slice(1)
  .filter(Boolean)
  .map((row) => {
    const [file = '', policy = '', outcome, line, rules = ''] = row.split('\t');
    return { file, policy, outcome, line: Number(line), rules: rules.split(' ') };
  });

/** "A1 B1 A2" as the handout's lines, with A as pid 5, B as pid 7 and so on. */
export function logOf(schedule: string) {
  return [...schedule.matchAll(/([A-Z])(\d)/g)]
    .map(([, job, queue]) => {
      const pid = 5 + 2 * (job!.charCodeAt(0) - 65);
      return `Process spin ${pid} has consumed 100 ms in Q${queue}\n`;
    })
    .join('');
}
