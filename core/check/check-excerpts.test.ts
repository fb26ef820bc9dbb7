import { describe, expect, it } from 'vitest';
import { HANDOUT_POLICY, HANDOUT_TEST, type Policy } from '../policy/policy';
import { checkExcerpts } from './check-excerpts';
import { checkLog } from './check-log';
import { checkRecording } from './check-recording';
import { logRecording } from './solver/log-recording';
import { modelLog, randomFrom, type Fault } from './testing/model';
import { correctModel, faultyModel, promotingModel } from './testing/random-models';
import { logOf, sample } from './testing/samples';
import { twoCpuLog } from './testing/two-cpus';

const linesOf = (log: string) => log.split('\n').filter(Boolean);
const GOOD = linesOf(sample('good-default.txt'));
const BAD = linesOf(sample('bad-demoted-to-the-front.txt'));
const good = (from: number, to?: number) => GOOD.slice(from, to).join('\n');
const bad = (from: number, to?: number) => BAD.slice(from, to).join('\n');
const check = (pages: string[], policy = HANDOUT_POLICY) => checkExcerpts(pages, policy, true);
const outcome = (...pages: string[]) => check(pages)?.verdict.outcome;

const BETWEEN = ['...', '\u2026', 'Later, the second job gets its turn:', '\n', 'Figure 2', '\f'];

/** Leaves lines out, repeats some, and parts the rest in every way that a report does. */
function quoted(log: string, seed: number): string[] {
  const random = randomFrom(Math.imul(seed, 0x85ebca6b));
  const lines = linesOf(log);
  let text = '';
  for (let from = random(20); from < lines.length;) {
    const length = 1 + random(50);
    text += `${lines.slice(from, from + length).join('\n')}\n${BETWEEN[random(BETWEEN.length)]}\n`;
    from += Math.max(1, length + random(20) - 5);
  }
  return text.split('\f');
}

function expectSameInWindow(pages: string[], policy: Policy) {
  const result = checkExcerpts(pages, policy, true);
  if (!result) return null;
  const shown = checkRecording(logRecording(result.text, policy, 'report.pdf', ''));
  expect(shown.finding).toEqual(result.verdict.finding);
  return result.verdict;
}

describe('over random reports', () => {
  it('never accuses a correct kernel', () => {
    let followed = 0;
    // The last two once were accused, for promotions that were used up before the excerpt.
    for (const seed of [...Array(400).keys(), 2556, 15180]) {
      const model = (seed % 4 ? correctModel : promotingModel)(seed);
      const verdict = expectSameInWindow(quoted(modelLog(model), seed), model.policy);
      expect(verdict?.finding ?? null, `seed ${seed}`).toBeNull();
      if (verdict?.outcome === 'follows') followed++;
    }
    expect(followed).toBeGreaterThan(100);
  });

  it('never accuses a correct kernel that ran on two CPUs', () => {
    const random = randomFrom(3);
    for (let seed = 0; seed < 150; seed++) {
      const lengths = Array.from({ length: 2 + random(4) }, () => 10 + random(40));
      const pages = quoted(twoCpuLog(lengths, 12, random(12)), seed);
      expect(check(pages)?.verdict.finding ?? null, `seed ${seed}`).toBeNull();
    }
  });

  it.each<[Fault, number]>([
    ['never-demotes', 19],
    ['demotes-every-tick', 19],
    ['quantum-one-too-long', 19],
    ['skips-a-queue', 19],
    ['demoted-to-the-front', 19],
    ['lower-queue-first', 10],
    ['never-boosts', 18],
    ['boosts-too-rarely', 18],
    ['boosts-too-often', 14],
    ['boosts-one-process', 18],
    ['boost-keeps-counter', 18],
  ])('catches %s in at least %d of 20, and clears none', (fault, least) => {
    const outcomes = Array.from({ length: 20 }, (_, seed) => {
      const model = faultyModel(fault, seed);
      return expectSameInWindow(quoted(modelLog(model), seed), model.policy)?.outcome;
    });
    expect(outcomes.filter((it) => it === 'broken').length).toBeGreaterThanOrEqual(least);
    expect(outcomes).not.toContain('follows');
  });
});

describe('what is cited', () => {
  it('gives the page of the fault, and its line in the text', () => {
    const { verdict, text, page } = check(['Title', good(0, 10), `Results\n${bad(0, 20)}`])!;
    expect(page).toBe(3);
    expect(verdict.finding?.rule).toBe('order');
    expect(verdict.summary).toMatch(/^In the tick lines on page 3\. Line 17: /);
    expect(text.split('\n').slice(11, 17)).toEqual(['...', '[page 3]', ...BAD.slice(0, 4)]);
  });

  it('cites no page where the document has none', () => {
    const { verdict, text, page } = checkExcerpts(['', bad(0, 20)], HANDOUT_POLICY, false)!;
    expect(page).toBeNull();
    expect(verdict.outcome).toBe('broken');
    expect(verdict.summary + verdict.notes.join() + text).not.toContain('page');
  });

  it('says that only excerpts follow the policy', () => {
    expect(check([good(0, 40), good(45)])?.verdict.summary).toBe(
      'The tick lines on pages 1 and 2 follow the policy. They are only excerpts, and no kernel was run.',
    );
  });

  it('says so when it has not read every line', () => {
    const { verdict } = check([...Array<string>(90).fill(good(0)), bad(0, 20)])!;
    expect(verdict.notes).toContain('Only the first 5,000 tick lines were read.');
    expect(verdict.finding).toBeNull();
  });

  it('does not clear a boost that no excerpt times', () => {
    const { verdict } = check([good(0, 20), good(30, 45)])!;
    expect(verdict.outcome).toBe('inconclusive');
    expect(verdict.rules.find(({ rule }) => rule === 'boost')?.status).toBe('not shown');
  });
});

describe('what is no evidence', () => {
  it.each([
    ['no text', ''],
    ['a line in a sentence', `It prints “${GOOD[0]}” at each tick.`],
    ['a line that ends a sentence', `The format is: ${GOOD[0]}`],
    ['code', 'cprintf("Process %s %d has consumed %d ms in Q%d\\n", p->name, p->pid, 100, q);'],
    ['a comment', `// ${GOOD[0]}`],
    [
      'a list',
      BAD.slice(0, 12)
        .map((line) => `• ${line}`)
        .join('\n'),
    ],
    [
      'the handout’s example',
      ['12 Q1', '13 Q1', '14 Q1', '12 Q2']
        .map((it) => `Process spin ${it.replace(' ', ' has consumed 100 ms in ')}`)
        .join('\n'),
    ],
  ])('finds no tick line in %s', (_, page) => expect(check([page])).toBeNull());

  it('does not judge one line for each queue', () => {
    const log = logOf('A1 A2 A3 A4 A5 A6');
    expect(checkLog(log, HANDOUT_POLICY).outcome).toBe('broken');
    const verdict = expectSameInWindow([log], HANDOUT_POLICY);
    expect(verdict?.summary).toMatch(/on page 1 are too few in a row.*by eye/);
  });

  it.each(['\t', ' ', '   |   '])('does not judge columns that %j joins', (joint) => {
    const rows = GOOD.slice(0, 30).map((line, row) => line + joint + GOOD[30 + row]);
    expect(check([rows.join('\n')])?.verdict.summary).toContain('side by side');
  });

  it('does not take a panic that the report tells of for a crash', () => {
    const { verdict } = check([`At first we got\npanic: sched locks\nbut now:\n${good(0)}`])!;
    expect(verdict).toMatchObject({ outcome: 'follows', crashed: false });
  });

  it('judges nothing once a second CPU has started', () => {
    const verdict = expectSameInWindow(['cpu1: starting 1', bad(0, 30)], HANDOUT_POLICY);
    expect(verdict?.summary).toContain('A second CPU starts on page 1');
  });

  it('does not accuse a run with the boost off, beside one that follows', () => {
    const unboosted = sample('good-no-boost.txt');
    expect(outcome(unboosted)).toBe('broken');
    expect(check([good(0), unboosted])).toMatchObject({
      verdict: { outcome: 'inconclusive', isDoubted: true },
      page: 2,
    });
  });

  it('does not accuse across lines that were cut out with no mark', () => {
    for (let from = 8; from < 36; from++) {
      const cut = `$ ${HANDOUT_TEST}\n${GOOD.toSpliced(from, 3).join('\n')}`;
      expect(outcome(cut), `from ${from}`).not.toBe('broken');
    }
  });

  it('accuses one early boost only in the start of a run', () => {
    const early = logOf('A5 A1 A2 A2 A3 A3 A3 A1 A2 A2');
    expect(outcome(early)).toBe('inconclusive');
    expect(outcome(`$ ${HANDOUT_TEST}\n${early}`)).toBe('broken');
  });
});

describe('lines that belong together', () => {
  const forms: Record<string, (line: string, index: number) => string> = {
    'empty lines': (line) => `${line}\n`,
    'line numbers': (line, index) => `${index + 7}\t${line}`,
    wrapping: (line) => line.replace(' 100', '\n100'),
    'a word processor’s spaces': (line) => `\u00a0 ${line.replaceAll(' ', '\u00a0')} `,
    'the shell’s output': (line, index) => [`$ ${line}`, `zombie!\n${line}`][index % 5] ?? line,
  };

  it.each(Object.entries(forms))('are read through %s', (_, form) => {
    expect(outcome(GOOD.map(form).join('\n'))).toBe('follows');
    expect(outcome(BAD.slice(0, 12).map(form).join('\n'))).toBe('broken');
  });

  it('are parted where a listing’s numbers jump', () => {
    const numbered = GOOD.map((line, index) => `${index + 1} ${line}`).toSpliced(28, 3);
    expect(outcome(numbered.join('\n').replace(/^\d+ /gm, ''))).toBe('inconclusive');
    expect(outcome(numbered.join('\n'))).toBe('follows');
  });
});
