import { describe, expect, it } from 'vitest';
import { checkLog } from '../../core/check/check-log';
import { checkRecording } from '../../core/check/check-recording';
import { EXERCISES } from '../../core/check/exercises';
import { READINGS } from '../../core/check/readings';
import { BOOST_ORDERS, HANDOUT_POLICY, WAKE_QUANTA } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { HISTORY_LIMITS, withinLimits } from '../../core/run/history';
import changes from '../../images/built/faults/changes.json';
import { runScript } from '../run/run-script';

describe('kernels with a planted fault', () => {
  it('are all exercises', () => {
    expect(EXERCISES.map(({ id }) => id).sort()).toEqual(Object.keys(changes).sort());
  });

  it.each(EXERCISES)('$id breaks $rule', async ({ id, rule, policy, script }) => {
    const recording = await runScript({ policy, exercise: id }, script);
    expect(checkRecording(recording).finding?.rule).toBe(rule);
  });
});

describe('the bundled kernel', () => {
  const settings = BOOST_ORDERS.flatMap((boostOrder) =>
    WAKE_QUANTA.flatMap((wakeQuantum) =>
      [false, true].map((preempt) => ({ boostOrder, wakeQuantum, preempt })),
    ),
  );
  const line = 'spin 200000 &; spin 200000 &; gamer 120000 2 &; after 7 spin 50000 &';

  it.each(settings)('follows the policy with %o', async (setting) => {
    const policy = { ...HANDOUT_POLICY, ...setting };
    const recording = await runScript({ policy }, { lines: [line], ticks: 50 });
    const { outcome, readings } = checkRecording(recording);
    expect(outcome).toBe('follows');
    expect(readings).toContain(READINGS[setting.wakeQuantum]);
    expect(readings).not.toContain(READINGS[setting.preempt ? 'finishes' : 'preempts']);
    expect(checkLog(recording.transcript.text, policy).finding).toBeNull();
  });

  it('is not accused when the start of a long run has been dropped', async () => {
    const whole = await runScript({ policy: HANDOUT_POLICY }, { lines: [line] });
    for (let events = 200; events < 300; events += 7) {
      const rest = withinLimits(whole, { ...HISTORY_LIMITS, events });
      expect(rest).not.toBe(whole);
      expect(checkRecording(rest).finding).toBeNull();
    }
  });

  it.each([
    { tickMs: 10, quantaMs: [10, 30, 90], boostMs: null, names: ['FQ', 'AQ', 'EQ'] },
    { tickMs: 100, quantaMs: [200], boostMs: 500 },
    { tickMs: 100, quantaMs: [300, 100, 200], boostMs: 1700, preempt: true },
  ])('follows the policy %j', async (fields) => {
    const recording = await runScript({ policy: makePolicy(fields) }, { lines: [line] });
    expect(checkRecording(recording).outcome).toBe('follows');
  });
});
