import { expect, it } from 'vitest';
import { HANDOUT_POLICY as policy } from '../../core/policy/policy';
import { testBuild } from '../own-kernel/testing/test-kernels';
import { checkBuild } from './check-build';
import { testThoroughly } from './thorough-test';

it("sizes the workloads to the kernel's own spin", async () => {
  const { verdict, trials } = await testThoroughly({ policy, kernel: testBuild('dwarf5') });
  expect(verdict.outcome).toBe('follows');
  // The first job is to last 14 ticks, and this kernel gets through about 50000 in one.
  const count = Number(/\d+/.exec(trials[0]!.script.lines[0]!));
  expect(count / 14 / 50_000).toBeCloseTo(1, 0);
});

it('finds the fault of a build that was written for other quanta', async () => {
  const longer = { ...policy, quantaMs: [100, 300, 300, 400, 500, 600] };
  const verdict = await checkBuild({ policy: longer, kernel: testBuild('dwarf5') }, false);
  expect(verdict.finding?.rule).toBe('quantum');
});

it('does not judge a kernel that prints no lines', async () => {
  const verdict = await checkBuild({ policy, kernel: testBuild('round-robin') }, false);
  expect(verdict.outcome).toBe('inconclusive');
  expect(verdict.summary).toContain('printed no tick line');
  expect(verdict.notes[0]).toContain('the thorough test was run');
});
