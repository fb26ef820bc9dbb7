import { describe, expect, it } from 'vitest';
import { HANDOUT_POLICY, type Policy } from '../policy/policy';
import { makePolicy } from '../policy/policy-file';
import { checkLog } from './check-log';
import { hintFor } from './hints';
import { READINGS } from './readings';
import { LAST_TURN } from './solver/readings-seen';
import { modelLog } from './testing/model';
import { logOf, sample, samplePolicy, SAMPLES } from './testing/samples';
import { rulesThat, type RuleStatus } from './verdict';

const NO_BOOST = { ...HANDOUT_POLICY, boostMs: null };
const GOOD = sample('good-default.txt');
const check = (text: string, policy = HANDOUT_POLICY) => checkLog(text, policy);
const rulesWith = (text: string, status: RuleStatus, policy = HANDOUT_POLICY) =>
  rulesThat(status, check(text, policy));

describe('the sample logs', () => {
  it.each(SAMPLES)('$file: $outcome', ({ file, policy, outcome, line, rules }) => {
    const verdict = check(sample(file), samplePolicy(policy));
    expect(verdict.outcome).toBe(outcome);
    if (line) expect(verdict.finding?.line).toBe(line);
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

  it.each([
    ['bad-never-boosts.txt', 'boost-missing'],
    ['bad-boosts-too-rarely.txt', 'boost-late'],
    ['bad-boosts-too-often.txt', 'boost-early'],
    ['bad-boosts-one-process.txt', 'boost-partial'],
    ['bad-promotes-too-soon.txt', 'promotion-early'],
    ['bad-promotes-never.txt', 'promotion-late'],
  ] as const)('in %s has the hint for %s', (file, cause) => {
    const policy = samplePolicy(SAMPLES.find((entry) => entry.file === file)!.policy);
    expect(check(sample(file), policy).finding?.hint).toBe(hintFor('boost', cause));
  });

  it.each([
    ['bad-lower-queue-first.txt', { pid: 5, queue: 3 }, { pid: 7, queue: 2 }],
    ['bad-demotes-every-tick.txt', { pid: 7, queue: 2 }, { pid: 5, queue: 2 }],
    ['bad-skips-a-queue.txt', { pid: 5, queue: 3 }, { pid: 5, queue: 2 }],
    ['bad-promotes-never.txt', { pid: 7, queue: 4 }, { pid: 5, queue: 1 }],
    // Pid 9 has not printed yet, and may or may not be waiting in Q1.
    ['bad-quantum-one-too-long.txt', { pid: 7, queue: 1 }, null],
    ['bad-never-boosts.txt', { pid: 7, queue: 3 }, null],
  ])('in %s sets %j beside %j, which was due', (file, ran, due) => {
    const policy = samplePolicy(SAMPLES.find((entry) => entry.file === file)!.policy);
    expect(check(sample(file), policy).finding).toMatchObject({ ran, due });
  });

  it('has another job due, if the one in the wrong queue should have waited', () => {
    expect(check(logOf('A1 B1 A2 A2 A2 B2 B2 A3 A3 A3 B3 B3 A1 B1')).finding).toMatchObject({
      expected: 'The next tick of pid 5 in Q3.',
      due: { pid: 7, queue: 2 },
      span: [4, 5],
    });
  });

  it('tells a quantum that the boost did not renew from a boost that comes early', () => {
    const { finding } = check(logOf('A1 B1 A2 A2 B2 B2 A3 B1 B1 B1 A1 A1 B2 B2 A2'));
    expect(finding).toMatchObject({ line: 9, hint: hintFor('boost', 'boost-keeps-quantum') });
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

  it.each(['good-promotes.txt', 'good-promotes-twice.txt'])('has the promotion of %s', (file) => {
    const made = SAMPLES.find((entry) => entry.file === file)!.policy;
    expect(check(sample(file))).toMatchObject({ outcome: 'inconclusive' });
    expect(check(sample(file)).suggestion?.policy).toEqual(samplePolicy(made));
  });

  it('is offered beside a finding, and does not excuse it', () => {
    const verdict = check(sample('good-no-boost.txt'));
    expect([verdict.outcome, verdict.suggestion?.policy]).toEqual(['broken', NO_BOOST]);
    expect(check(sample('bad-demoted-to-the-front.txt')).suggestion).toBeNull();
  });

  const other = makePolicy({ tickMs: 10, quantaMs: [10, 30, 50, 70], boostMs: 260 });
  const logUnder = (policy: Policy, ...lengths: number[]) =>
    modelLog({ policy, jobs: lengths.map((length) => ({ length })) });

  it('has only the queues that were reached, and no boost that was not seen', () => {
    const offered = { ...other, quantaMs: [10, 30], names: ['Q1', 'Q2'], boostMs: null };
    expect(check(logUnder(other, 4, 4, 4)).suggestion).toBeNull();
    expect(check(logUnder({ ...offered, boostMs: 500 }, 9, 9)).suggestion?.policy).toEqual(offered);
  });

  it('has the boost once its period was seen', () => {
    const three = { ...other, quantaMs: [10, 30, 50], names: ['Q1', 'Q2', 'Q3'] };
    expect(check(logUnder(other, 26, 26, 26)).suggestion?.policy).toEqual(three);
  });

  it.each([
    ['a quantum that was never whole', logUnder({ ...other, boostMs: 220 }, 44, 44)],
    ['one boost only', logUnder(other, 13, 13, 13)],
  ])('is not offered with %s, and nobody is accused', (_, text) => {
    expect(check(text)).toMatchObject({ outcome: 'inconclusive', suggestion: null });
    expect(check(text).summary).toContain('another policy');
  });

  it('must hold to the end of a long log', () => {
    const text = logUnder(other, 1300, 1300, 1300);
    expect(check(text).suggestion).not.toBeNull();
    const spoilt = text.split('\n').toSpliced(3800, 1, logOf('A3').replace('100', '10').trim());
    expect(check(spoilt.join('\n'))).toMatchObject({ outcome: 'broken', suggestion: null });
  });
});

const RELABELLINGS: Record<string, (text: string) => string> = {
  'a 10 ms tick': (text) => text.replaceAll('100 ms', '10 ms'),
  'a count from Q0': (text) => text.replace(/Q(\d)/g, (_, n) => `Q${n - 1}`),
  'a count down to Q0': (text) => text.replace(/Q(\d)/g, (_, n) => `Q${6 - n}`),
  'a count down to Q1': (text) => text.replace(/Q(\d)/g, (_, n) => `Q${7 - n}`),
  'words for names': (text) => text.replace(/Q(\d)/g, (_, n) => `${'FEDCBA'[n - 1]}Q`),
};

describe.each(Object.entries(RELABELLINGS))('a log with %s', (_, relabel) => {
  it('follows, from wherever it starts', () => {
    expect(check(relabel(GOOD)).outcome).toBe('follows');
    for (let start = 1; start < 40; start++) {
      expect(check(relabel(GOOD.split('\n').slice(start).join('\n'))).finding).toBeNull();
    }
  });

  it.each([
    'bad-demoted-to-the-front.txt',
    'bad-lower-queue-first.txt',
    'bad-boosts-one-process.txt',
  ])('has the fault of %s at the same line', (file) => {
    const { rule, line } = check(sample(file)).finding!;
    const verdict = check(relabel(sample(file)));
    expect(verdict).toMatchObject({ finding: { rule, line }, suggestion: null });
  });
});

describe('other labels', () => {
  it('are those that a finding uses', () => {
    const text = logOf('A0 B0 A1 A1 B1 A2 A2 A2 B1').replaceAll('100 ms', '10 ms');
    expect(check(text).summary).toBe(
      'Line 6: pid 5 ran in Q2 when pid 7 had used only 10 of its 20 ms in Q1.',
    );
  });

  it('may count from Q1 under a policy that counts from Q0', () => {
    const fromZero = { ...HANDOUT_POLICY, names: ['Q0', 'Q1', 'Q2', 'Q3', 'Q4', 'Q5'] };
    expect(check(GOOD, fromZero).outcome).toBe('follows');
  });
});

describe('an active and an expired queue that swap', () => {
  const two = makePolicy({ tickMs: 100, quantaMs: [100, 300], boostMs: null, names: ['FQ', 'AQ'] });
  const named = (schedule: string) =>
    logOf(schedule).replace(/Q(\d)/g, (_, n) => ['FQ', 'AQ', 'EQ'][n - 1]!);
  const round = (queue: number, jobs = 'ABC') => jobs.replace(/./g, `$&${queue}`.repeat(3));
  const swapping = named(`A1 B1 C1 ${round(2)} ${round(3)} ${round(2)} ${round(3)}`);

  it('are one last queue, whatever the policy calls it', () => {
    expect(check(swapping, two)).toMatchObject({ outcome: 'follows', printing: { remarks: [] } });
    expect(check(swapping, { ...two, names: ['Q1', 'Q2'] }).outcome).toBe('follows');
  });

  it('are offered as two queues', () => {
    expect(check(swapping)).toMatchObject({ outcome: 'inconclusive', suggestion: { policy: two } });
  });

  it('do not excuse a stack, which is not blamed on a boost', () => {
    const text = named(`A1 B1 C1 ${round(2)} ${round(3, 'CBA')} ${round(2)}`);
    expect(check(text, two).finding).toMatchObject({ rule: 'round-robin', line: 13 });
  });
});

describe('a line that scheduler() prints at each switch', () => {
  const jobs = [10, 20, 30].map((length) => ({ length }));

  it('may stand for the turn in which a job ends, which makes the next boost seem late', () => {
    const verdict = check(modelLog({ policy: HANDOUT_POLICY, jobs, printsLastTurn: true }));
    expect(verdict.outcome).toBe('follows');
    expect(verdict.readings).toContain(LAST_TURN);
    expect(check(GOOD).readings).not.toContain(LAST_TURN);
  });

  it('may show a whole quantum, however long, for that turn', () => {
    const policy = makePolicy({ tickMs: 1, quantaMs: [1, 30_000], boostMs: 30_010 });
    const text = [
      [5, 1, 1],
      [7, 1, 1],
      [5, 30_000, 2],
      [7, 30_000, 2],
      [7, 30_000, 2],
      [7, 1, 1],
    ]
      .map(
        ([pid, ms, queue]) => `Process spin ${pid} has consumed the full ${ms} ms in Q${queue}\n`,
      )
      .join('');
    expect(check(text, policy).finding).toBeNull();
  });

  // The shell forks pid 3, which waits for pid 4, and pid 5 sleeps on the disk as it loads.
  const loading = '2Q1 3Q1 4Q1 5Q1 5Q1 5Q1 5Q1 5Q2 5Q2 5Q3 3Q1 3Q2 6Q1 8Q1 '.replace(
    /(\d)(Q\d) /g,
    'Process spin $1 has consumed 100 ms in $2\n',
  );
  const long = jobs.map(({ length }) => ({ length: length + 30 }));

  it('may be from a job that is still loading, if every process is called spin', () => {
    const verdict = check(loading + modelLog({ policy: HANDOUT_POLICY, jobs: long }));
    expect(verdict.outcome).toBe('follows');
    expect(verdict.notes[0]).toContain('were not judged');
  });

  it('does not excuse a fault after the loading', () => {
    const text = modelLog({ policy: HANDOUT_POLICY, jobs: long, fault: 'demoted-to-the-front' });
    expect(check(loading + text).finding?.rule).toBe('order');
  });
});

describe('promotion', () => {
  const policy = samplePolicy('promote-twice.json');

  it('shows the boost rule, and a log without one is too short', () => {
    expect(rulesWith(sample('good-promotes-twice.txt'), 'follows', policy)).toContain('boost');
    const opening = sample('good-promotes-twice.txt').split('\n').slice(0, 29).join('\n');
    expect(check(opening, policy).summary).toContain('boost did not show');
  });

  it('may have been used up before an excerpt starts', () => {
    const lines = sample('good-promotes-twice.txt').split('\n');
    for (let start = 0; start < 150; start++) {
      expect(check(lines.slice(start).join('\n'), policy).finding).toBeNull();
    }
  });

  it('is not blamed for a boost that moves everyone', () => {
    const jobs = [60, 60].map((length) => ({ length }));
    const unlimited = samplePolicy('promote.json');
    const text = modelLog({ policy: { ...unlimited, boostMs: 400 }, jobs });
    expect(check(text, unlimited).finding?.hint).toBe(hintFor('boost', 'boost-unwanted'));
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
    expect(check(shell.repeat(20) + GOOD + shell)).toMatchObject({ outcome: 'follows', notes: [] });
  });

  it('reports a panic', () => {
    expect(check(`${GOOD}lapicid 0: panic: trap\n`)).toMatchObject({
      outcome: 'inconclusive',
      crashed: true,
      summary: 'The kernel panicked at line 61.',
    });
  });
});
