import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../core/policy/policy';
import { tickLinesOf } from '../../core/run/testing/handout-example';
import { packagePath } from '../../main/paths';
import { runScript } from '../../main/run/run-script';
import { FAULTS, plantFault } from '../../scripts/images/faults';
import { firstDisagreement } from './testing/policy-model';
import { consoleOf } from './testing/schedules';

/** How the handout's test begins, worked out from what each fault is meant to do. */
const OPENINGS: Record<string, string> = {
  'never-demotes': 'A1 B1 C1 A1 B1 C1',
  'demotes-every-tick': 'A1 B1 C1 A2 B2 C2 A3',
  'quantum-one-too-long': 'A1 A1 B1 B1 C1 C1 A2 A2 A2 B2',
  'skips-a-queue': 'A1 B1 C1 A3 A3 A3 B3',
  'lower-queue-first': 'A1 A2 A2 A3 A3 A3 A4 A4 A4 A4 B1 B2 C1',
  'demoted-to-the-front': 'A1 B1 C1 C2 C2 B2 B2 A2 A2 A3',
  'never-boosts': 'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 B3 B3 B3 C3 C3 C3 A4 A4 A4 A4 B4 B4 B4 B4',
  'boosts-too-rarely': 'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 B1 C1 A1 B2 B2 C2 C2 A2 A2 B3 B3 B3 C3',
  'boosts-too-often': 'A1 B1 C1 A2 A2 B2 B1 C1 A1',
  'boosts-one-process': 'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 A1 A2 A2 B3',
  'last-queue-never-rotates': 'A1 B1 C1 A2 A2 A2 A2 A2 A2',
  // init and the shell are asleep, and take the ticks in between.
  'runs-a-sleeper': 'A1 B1 C1 A2 A2 B2',
  'new-at-the-front': 'C1 B1 A1 C2 C2',
  'boost-keeps-quantum': 'A1 B1 C1 A2 A2 B2 B2 C2 C2 A3 A3 A3 B1 B1 B1 C1 C1 C1',
};

const TWO_QUEUES = { ...HANDOUT_POLICY, quantaMs: [100, 200], names: ['Q1', 'Q2'] };

describe('the faulty kernels', () => {
  it.each(Object.keys(FAULTS))('%s shows its fault, and the model notices', async (exercise) => {
    const policy = exercise === 'last-queue-never-rotates' ? TWO_QUEUES : HANDOUT_POLICY;
    const recording = await runScript({ policy, exercise }, { lines: [HANDOUT_TEST], ticks: 26 });
    const opening = OPENINGS[exercise]!;
    expect(recording.failure).toBeNull();
    expect(tickLinesOf(consoleOf(recording)).slice(0, opening.length)).toBe(opening);
    expect(firstDisagreement(policy, recording.events)).not.toBeNull();
  });

  it('still report a sleeper as asleep when they run it, so that the run ends', async () => {
    const spec = { policy: HANDOUT_POLICY, exercise: 'runs-a-sleeper' };
    const { schedule, queues } = await runScript(spec, { lines: ['spin 30000'], ticks: 100 });
    expect(schedule.ticks.map((tick) => tick.name)).toContain('init');
    expect(queues.process(1)?.asleep).toBe(true);
    expect(schedule.end).toBeLessThan(50);
  });

  it('come with changes that apply to the source as it stands', () => {
    const json = readFileSync(packagePath('images', 'built', 'faults', 'changes.json'), 'utf8');
    const changes: Record<string, { file: string; before: string }> = JSON.parse(json);
    expect(Object.keys(changes)).toEqual(Object.keys(OPENINGS));
    for (const { file, before } of Object.values(changes)) {
      expect(readFileSync(packagePath(file), 'utf8')).toContain(before);
    }
  });

  it('refuse to be built from a source that no longer fits', () => {
    const fault = { before: 'a < b', after: 'a > b' };
    expect(plantFault('if (a < b)', 'x', fault)).toBe('if (a > b)');
    expect(() => plantFault('if (a <= b)', 'x', fault)).toThrow('x no longer applies');
    expect(() => plantFault('a < b, a < b', 'x', fault)).toThrow('x no longer applies');
  });
});
