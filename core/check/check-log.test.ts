import { describe, expect, it } from 'vitest';
import { HANDOUT_POLICY } from '../policy/policy';
import { checkLog } from './check-log';
import { READINGS } from './readings';
import { modelLog } from './testing/model';
import { logOf, sample, samplePolicy, SAMPLES } from './testing/samples';

const NO_BOOST = { ...HANDOUT_POLICY, boostMs: null };
const GOOD = sample('good-default.txt');
const check = (text: string, policy = HANDOUT_POLICY) => checkLog(text, policy);
const rulesWith = (text: string, status: string, policy = HANDOUT_POLICY) =>
  check(text, policy).rules.flatMap((result) => (result.status === status ? result.rule : []));

describe('the sample logs', () => {
  it.each(SAMPLES)('$file: $outcome', ({ file, policy, outcome, line, rules }) => {
    const verdict = check(sample(file), samplePolicy(policy));
    expect(verdict.outcome).toBe(outcome);
    expect(verdict.finding?.line ?? 0).toBe(line);
    expect(rules).toContain(verdict.finding?.rule ?? '');
  });
});

describe('a finding', () => {
  it('says what happened, what was expected and who waited where', () => {
    expect(check(sample('bad-lower-queue-first.txt')).finding).toMatchObject({
      message: 'Line 6: pid 5 ran in Q3 while pid 7 was waiting in Q2.',
      expected: 'A tick of pid 7 in Q2.',
      at: 6,
      queues: [[], [7, 9], [5], [], [], []].map((pids) => ({ pids })),
      hint: expect.stringContaining('from the top queue'),
    });
  });

  it('needs hindsight: a job that prints no more may have finished', () => {
    expect(check(logOf('A1 B1 A2 A2 A3')).finding).toBeNull();
    expect(check(logOf('A1 B1 A2 A2 A3 A3 A3 B2')).finding?.line).toBe(5);
  });

  it('shows the queues as they were when a boost is missing', () => {
    const { queues } = check(sample('bad-never-boosts.txt')).finding!;
    expect(queues.map(({ pids }) => pids)).toEqual([[], [], [7, 9], [5], [], []]);
  });

  it('names a queue that does not exist', () => {
    const text = modelLog({ policy: NO_BOOST, jobs: [{ length: 21 }] }) + logOf('A7');
    expect(check(text, NO_BOOST).finding).toMatchObject({ rule: 'queues', line: 22 });
  });

  it('names a boost under a policy that has none', () => {
    expect(check(GOOD, NO_BOOST).finding).toMatchObject({ rule: 'boost', line: 13 });
  });

  it('allows three ticks with no line after a job ends, and not four', () => {
    const withInitTicks = (after: number) =>
      modelLog({ policy: HANDOUT_POLICY, jobs: [{ length: 10, after }, { length: 90 }] });
    expect(check(withInitTicks(3)).outcome).toBe('follows');
    expect(check(withInitTicks(4)).finding?.rule).toBe('boost');
  });
});

describe('ticks with no line', () => {
  const lines = modelLog({ policy: HANDOUT_POLICY, jobs: [{ length: 40 }, { length: 40 }] }).split(
    '\n',
  );

  it('may be many while a slow shell starts the jobs, if later boosts keep time', () => {
    const jobs = [0, 1, 2].map((job) => ({ length: 30, arrival: 9 * job, before: 7 }));
    expect(check(modelLog({ policy: HANDOUT_POLICY, jobs })).outcome).toBe('follows');
    const hasty = modelLog({ policy: HANDOUT_POLICY, jobs, fault: 'boosts-too-often' });
    expect(check(hasty).finding?.rule).toBe('boost');
  });

  it('may be many once another program has been typed', () => {
    expect(check(lines.toSpliced(43, 5).join('\n')).finding?.rule).toBe('boost');
    expect(check(lines.toSpliced(43, 5, 'ls').join('\n')).outcome).toBe('follows');
  });
});

describe('what a log shows', () => {
  it('leaves out what lines cannot show, and what this run never did', () => {
    expect(rulesWith(GOOD, 'not shown')).toEqual(['queues', 'entry', 'runnable', 'round-robin']);
    const deep = sample('good-no-boost.txt');
    expect(rulesWith(deep, 'not shown', NO_BOOST)).toEqual(['entry', 'runnable', 'boost']);
  });

  it('is too little with a few one-tick quanta', () => {
    expect(check(sample('short-four-lines.txt'), NO_BOOST).outcome).toBe('inconclusive');
  });

  it('is too little with one job', () => {
    const verdict = check(modelLog({ policy: HANDOUT_POLICY, jobs: [{ length: 40 }] }));
    expect(verdict.outcome).toBe('inconclusive');
    expect(verdict.summary).toContain('priority did not show');
  });

  it.each([
    ['good-default.txt', READINGS.cuts],
    ['good-default.txt', 'The order after a boost is highest queue first.'],
    ['good-boost-before-charge.txt', READINGS['before-charge']],
    ['good-first-tick-as-sh.txt', READINGS['lower-start']],
    ['good-running-total.txt', READINGS['running-total']],
  ])('names the reading of %s', (file, reading) => {
    expect(check(sample(file)).readings).toContain(reading);
  });

  it.each(['waits', 'waits-and-restarts'] as const)('names a boost that %s', (timing) => {
    const jobs = [90, 90].map((length) => ({ length }));
    const policy = { ...HANDOUT_POLICY, boostMs: 1300 };
    expect(check(modelLog({ policy, jobs, timing }), policy).readings).toContain(READINGS[timing]);
  });

  it('names preemption', () => {
    const text = logOf('A1 A2 A2 A3 B1 B2 B2 A3 A3 B3');
    expect(check(text, NO_BOOST).readings).toContain(READINGS.preempts);
  });
});

describe('two CPUs', () => {
  it('are recognised without their banner', () => {
    const verdict = check(sample('two-cpus.txt').replace(/cpu.*\n/g, ''));
    expect(verdict.outcome).toBe('inconclusive');
    expect(verdict.summary).toContain('CPUS=1');
  });

  it('do not excuse three jobs that swap at every tick', () => {
    const text = logOf('A1 B1 C1 A2 B2 C2 A2 B2 C2 A3 B3 C3'.repeat(4));
    expect(check(text).finding).toMatchObject({ rule: 'quantum', line: 5 });
  });
});

describe('another policy', () => {
  it.each(['good-from-q0.txt', 'good-named-queues.txt'])('is offered for %s', (file) => {
    const verdict = check(sample(file));
    expect(verdict.outcome).toBe('inconclusive');
    const made = SAMPLES.find((entry) => entry.file === file)!.policy;
    expect(verdict.suggestion?.policy).toEqual(samplePolicy(made));
  });

  it('is offered for a 10 ms tick', () => {
    const { summary, suggestion } = check(GOOD.replaceAll('100 ms', '10 ms'));
    expect(summary).toContain('its tick is 10 ms, not 100 ms');
    expect(suggestion?.policy).toMatchObject({ tickMs: 10, boostMs: 120 });
  });

  it('is offered beside a finding, and does not excuse it', () => {
    const verdict = check(sample('bad-boosts-too-rarely.txt'));
    expect([verdict.outcome, verdict.suggestion?.policy.boostMs]).toEqual(['broken', 2400]);
    expect(check(sample('bad-demoted-to-the-front.txt')).suggestion).toBeNull();
  });

  it('is the nearest one when none fits, and then shows the fault', () => {
    const text = sample('bad-demoted-to-the-front.txt').replace(/Q(\d)/g, (_, n) => `Q${n - 1}`);
    expect(check(text, check(text).suggestion!.policy).finding?.rule).toBe('order');
  });
});

describe('logs as people have them', () => {
  const lines = GOOD.split('\n');

  it.each([
    ['a boot', 'init: starting sh\n'],
    ['a command', '$ spin 100000 &; spin 200000 &; spin 300000 &;\n'],
    ['a heading', 'Second run\n'],
    ['an empty line', '\n'],
    ['nothing', ''],
  ])('judges runs apart that have %s between them', (_, between) => {
    expect(check(GOOD + between + GOOD).outcome).toBe('follows');
    const line = 60 + (between ? 1 : 0) + 4;
    expect(check(GOOD + between + sample('bad-skips-a-queue.txt')).finding?.line).toBe(line);
  });

  it('does not take the debugging output of a boost for the start of a run', () => {
    const text = sample('good-pid-order.txt').replace(/(Q[23]\n)(.*Q1\n)/g, '$1boosting!\n$2');
    expect(check(text)).toMatchObject({ outcome: 'follows', notes: [] });
  });

  it('does not take a job that ends just after a boost for the start of a run', () => {
    const text = logOf('A1 B1 A2 A2 A3 A3 A3 A4 A4 A4 A4 A5 A5 A5 A5 A5 A6 A6 A6 A6 A1 B1 B2');
    expect(check(text, { ...HANDOUT_POLICY, boostMs: 2000 }).finding?.rule).toBe('priority');
  });

  it('accepts an excerpt that starts anywhere', () => {
    for (let start = 0; start < 50; start++) {
      expect(check(lines.slice(start).join('\n')).finding).toBeNull();
    }
  });

  it('assumes nothing across an omission', () => {
    expect(check(lines.toSpliced(16, 7, '...').join('\n')).outcome).toBe('follows');
    expect(check(lines.toSpliced(16, 7).join('\n')).outcome).toBe('broken');
  });

  it.each(['Process spin 7 has consumed 1', 'Process spin 7 has consumed 100 ms in Q'])(
    'reports the damaged line "%s" and accuses nobody',
    (damaged) => {
      const verdict = check(lines.with(15, damaged).join('\n'));
      expect(verdict.outcome).toBe('follows');
      expect(verdict.notes[0]).toContain('1 tick line could not be read (line 16)');
    },
  );

  it.each(['sh', 'spin'])('does not expect the shell, printed as %s, to be waiting', (name) => {
    const shell = `Process ${name} 2 has consumed 100 ms in Q1\n`;
    const { outcome, notes } = check(shell + GOOD + shell);
    expect([outcome, notes.length]).toEqual(['follows', 1]);
  });

  it('reports a panic', () => {
    expect(check(`${GOOD}lapicid 0: panic: trap\n`)).toMatchObject({
      outcome: 'inconclusive',
      crashed: true,
      summary: 'The kernel panicked at line 61.',
    });
  });
});
