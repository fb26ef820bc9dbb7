import { expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../../policy/policy';
import { checkLog } from '../check-log';
import { randomFrom } from '../testing/model';
import { twoCpuLog } from '../testing/two-cpus';

it('never accuses a correct scheduler that ran on two CPUs', () => {
  const random = randomFrom(7);
  for (let round = 0; round < 300; round++) {
    const lengths = Array.from({ length: 2 + random(4) }, () => 10 + random(40));
    const [period, phase] = [[12, 6, Infinity][random(3)]!, random(12)];
    const policy = { ...HANDOUT_POLICY, boostMs: period === Infinity ? null : 1200 };
    const { summary } = checkLog(twoCpuLog(lengths, period, phase), policy);
    expect(summary, JSON.stringify({ lengths, period, phase })).toContain('CPUS=1');
  }
});
