import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../../policy/policy';
import { checkLog } from '../check-log';
import { FAULTS, modelLog, type Fault } from '../testing/model';
import { correctModel, faultyModel } from '../testing/random-models';

const seeds = fc.noBias(fc.noShrink(fc.nat()));

it('never accuses a correct kernel, whatever its policy, reading and workload', () => {
  let followed = 0;
  const property = fc.property(seeds, (seed) => {
    const model = correctModel(seed);
    const { finding, outcome } = checkLog(modelLog(model), model.policy);
    expect(finding).toBeNull();
    if (outcome === 'follows') followed++;
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  // Saying "inconclusive" every time would pass the property too.
  expect(followed).toBeGreaterThan(1900);
});

it.each([580408118, 1152019000])('does not accuse the rare correct kernel of seed %i', (seed) => {
  const model = correctModel(seed);
  expect(checkLog(modelLog(model), model.policy).finding).toBeNull();
});

it.each(Object.keys(FAULTS) as Fault[])('finds %s and names its rule', (fault) => {
  const property = fc.property(seeds, (seed) => {
    const model = faultyModel(fault, seed);
    expect(FAULTS[fault]).toContain(checkLog(modelLog(model), model.policy).finding?.rule);
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

it('judges sixty jobs at once', () => {
  const jobs = Array.from({ length: 60 }, (_, index) => ({ length: 20 + index, after: 1 }));
  const model = { policy: HANDOUT_POLICY, jobs, order: 'random' as const };
  expect(checkLog(modelLog(model), HANDOUT_POLICY).finding).toBeNull();
  const faulty = modelLog({ ...model, fault: 'never-boosts' });
  expect(checkLog(faulty, HANDOUT_POLICY).finding?.rule).toBe('boost');
});
