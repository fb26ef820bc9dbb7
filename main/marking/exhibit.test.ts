import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { problem } from '../../core/build/diagnostic';
import { checkLog } from '../../core/check/check-log';
import { unjudged } from '../../core/check/conclude';
import { logRecording } from '../../core/check/solver/log-recording';
import { sample, samplePolicy, SAMPLES } from '../../core/check/testing/samples';
import { feedbackPage, type FeedbackItem } from '../../core/marking/feedback';
import { HANDOUT_POLICY, type Policy } from '../../core/policy/policy';
import { buildFolder } from '../build/builder';
import { checkBuild } from '../check/check-build';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { starterFiles } from '../starter/starter';
import { CRASHING, FAULTY } from '../starter/testing/schedulers';
import { exhibitOf } from './exhibit';

const named = { name: 'work', basis: 'It was tested.' };

function pageOf(item: FeedbackItem, policy: Policy = HANDOUT_POLICY, student = 'Zoë'): string {
  return feedbackPage({ student, studentId: '42', late: true, policy, items: [item] });
}

function wordsOf(page: string): string {
  return page
    .replace(/<style>.*<\/style>|<\/?span[^>]*>/gs, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)))
    .replace(/\s+/g, ' ');
}

async function ofLog(text: string, policy = HANDOUT_POLICY) {
  const verdict = checkLog(text, policy);
  const { run } = logRecording(text, policy, 'log', '');
  const exhibit = await exhibitOf({ verdict, trials: [{ title: 'log', run, verdict }] });
  return { ...named, verdict, exhibit };
}

async function ofKernel(spec: { kernel?: string; exercise?: string }) {
  const test = await checkBuild({ policy: HANDOUT_POLICY, ...spec });
  return { ...named, verdict: test.verdict, exhibit: await exhibitOf(test) };
}

async function ofScheduler(text: string) {
  const files = { ...Object.fromEntries(starterFiles()), 'scheduler.c': text };
  const { kernel } = await buildFolder({ folder: writeFiles(scratchFolder(), files) });
  return ofKernel({ kernel: dirname(kernel!) });
}

test('every faulty log shows the line that is cited, and marks the tick that it stands for', async () => {
  const faulty = SAMPLES.filter(({ outcome }) => outcome === 'broken');
  expect(faulty.length).toBeGreaterThan(10);
  for (const { file, policy } of faulty) {
    const { verdict, exhibit } = await ofLog(sample(file), samplePolicy(policy));
    const { line, ran } = verdict.finding!;
    const cited = exhibit.console.find((it) => it.isCited);
    expect(cited?.number, file).toBe(line);
    expect(cited?.tokens[0]?.text, file).toContain(String(ran?.pid));
    const [from, to] = exhibit.timeline!.mark!.span;
    const marked = exhibit.timeline!.slices.filter((it) => it.start < to && it.end > from);
    expect(marked, file).toMatchObject([{ pid: ran?.pid }]);
  }
});

test('a faulty kernel gets its finding, its run, its own lines and its points', async () => {
  const item = await ofScheduler(FAULTY['a quantum too long'][1]);
  const { message, expected, workload } = item.verdict.finding!;
  expect(JSON.stringify(item.exhibit).length).toBeLessThan(20_000);
  const words = wordsOf(pageOf(item, { ...HANDOUT_POLICY, points: { quantum: 3, runnable: 1.5 } }));
  for (const told of [
    ...['It breaks the quantum rule', message, expected, `in “${workload}”`, 'marks the fault'],
    ...['> 8 p->ticks_left = level + 2;', 'Points: 1.5 of 4.5', '0 of 3', 'Not tested'],
  ])
    expect(words).toContain(told);
});

test('a crash is called that, and leads to its line', async () => {
  const words = wordsOf(pageOf(await ofScheduler(CRASHING['a null pointer'][1])));
  expect(words).toMatch(/crashes or hangs.*null pointer.*marks the crash.*scheduler.c, line 26/);
  expect(words).not.toContain('Points');
});

test('a correct kernel shows the handout’s run, with nothing marked', async () => {
  const { exhibit } = await ofKernel({});
  expect(exhibit).toMatchObject({ title: 'The handout’s test', places: [], notes: [] });
  expect(exhibit.timeline?.mark).toBeUndefined();
  expect(exhibit.timeline?.processes.map(({ name }) => name)).toEqual(['spin', 'spin', 'spin']);
  expect(exhibit.console[0]?.tokens[0]?.text).toContain('spin 100000 &;');
});

test('the bundled scheduler’s source is left out if the policy hides it', async () => {
  const item = await ofKernel({ exercise: 'skips-a-queue' });
  expect(wordsOf(pageOf(item))).toMatch(/mlfq.c, line.*start_quantum\(/);
  const hiding = wordsOf(pageOf(item, { ...HANDOUT_POLICY, hideSource: true }));
  expect(hiding).toContain('It breaks the demotion rule');
  expect(hiding).not.toMatch(/mlfq.c|start_quantum/);
});

test('a kernel that may not be the student’s code is promised no points', async () => {
  const item = { ...(await ofLog(sample('good-default.txt'))), likeness: { caution: 'Not so.' } };
  const words = wordsOf(pageOf(item, { ...HANDOUT_POLICY, points: { boost: 3 } }));
  expect(words).toMatch(/It follows the policy Not so\..*all 3 undecided/);
  expect(words).not.toContain('3 of 3');
});

test('a failed build shows its errors, and costs no points by itself', () => {
  const verdict = { ...unjudged(HANDOUT_POLICY, 'unreadable', 'No.'), doesNotBuild: true };
  const diagnostics = [problem('error', "expected ';'", 'proc.c', 12)];
  const policy = { ...HANDOUT_POLICY, boostMs: null, points: { order: 2, boost: 1 } };
  expect(wordsOf(pageOf({ ...named, verdict, diagnostics }, policy))).toMatch(
    /It does not build.*all 2 undecided.*proc.c:12 error: expected ';'.*Not in this policy/,
  );
});

test('nothing that a student wrote becomes markup', async () => {
  const markup = '"><img src=x>';
  const log = sample('bad-lower-queue-first.txt').replaceAll('\n', ` ${markup}\n`);
  const item = await ofLog(log);
  item.exhibit.timeline!.processes[0]!.name = markup;
  const diagnostics = [problem('error', markup, markup)];
  const page = pageOf({ ...item, name: markup, diagnostics }, HANDOUT_POLICY, markup);
  expect(wordsOf(page)).toContain(`Q3 ${markup}`);
  expect(page).not.toContain('<img');
  expect(page).toContain("default-src 'none'");
});
