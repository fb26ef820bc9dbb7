import { existsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { afterEach, expect, it, vi } from 'vitest';
import type { Draft } from '../../core/report/draft';
import { FULL_DRAFT, reportRun, RUN } from '../../core/report/testing/samples';
import { TWO_JOBS } from '../../core/run/testing/two-jobs';
import { formatSavedRun } from '../../core/saved-run/saved-run';
import { prove } from './prove';
import { RunFolder } from './run-folder';
import { scratchFolder } from './testing/folder';
import { writeFiles } from './testing/scratch';

const EVENTS = formatSavedRun({ source: RUN.source, policy: RUN.policy, events: TWO_JOBS });

afterEach(() => vi.unstubAllEnvs());

async function prepare() {
  const home = scratchFolder();
  vi.stubEnv('MLFQ_LAB_HOME', home);
  await new RunFolder().write('one', EVENTS, []);
  const whole = { Makefile: 'all:\n', 'proc.c': 'int a;', 'trap.c': 'int b;' };
  const open = writeFiles(join(home, 'open'), whole);
  const changed = writeFiles(join(home, 'changed'), { 'proc.c': 'int c;' });
  const proved = (edit: Partial<Draft>, project = { kernel: open }) =>
    prove({ ...FULL_DRAFT, ...edit }, project);
  return { home, open, changed, proved };
}

it('holds the open project, the runs that are shown and the printed verdict', async () => {
  const { proved } = await prepare();
  const runs = [
    reportRun(RUN),
    reportRun(RUN, { id: 'out' }),
    reportRun(RUN, { id: 'lost', events: 'lost' }),
  ];
  const entry = { kind: 'run', caption: 'Named', text: '', withMetrics: true, withConsole: true };
  const figures = [
    { ...entry, id: 'one', included: true },
    { ...entry, id: 'out', included: false },
  ];
  const { packed, contents } = await proved({ runs, figures, code: { kind: 'bundled' } });
  expect(contents).toEqual({
    sources: { name: 'open', files: ['Makefile', 'proc.c', 'trap.c'] },
    runs: ['Named'],
    bytes: packed!.length,
    problems: [expect.stringMatching(/^Run 2 is not in the proof/)],
  });
  const manifest = await (await JSZip.loadAsync(packed!)).file('proof.json')!.async('string');
  expect(JSON.parse(manifest)).toMatchObject({
    runs: [{ origin: 'live' }],
    claim: { outcome: 'follows', rule: null, crashed: false },
  });
});

it('lays Part 2’s folder of changed files over its original', async () => {
  const { open, changed, proved } = await prepare();
  const { packed } = await proved({ code: { kind: 'folders', folder: changed, original: open } });
  const sources = (await JSZip.loadAsync(packed!)).file(/^sources\/.*\.c$/);
  expect(await Promise.all(sources.map((it) => it.async('string')))).toEqual(['int c;', 'int b;']);
});

it('takes nothing from a folder that is no project', async () => {
  const { changed, proved } = await prepare();
  const { contents } = await proved({}, { kernel: join(changed, 'proc.c') });
  expect(contents).toMatchObject({ sources: null, problems: [expect.stringMatching(/Makefile/)] });
});

it('leaves out sources and runs separately, and with both everything', async () => {
  const { proved } = await prepare();
  const without = (sources: boolean, runs: boolean) => proved({ proof: { sources, runs } });
  expect((await without(false, true)).contents).toMatchObject({
    sources: null,
    runs: { length: 1 },
  });
  expect((await without(true, false)).contents).toMatchObject({
    sources: { name: 'open' },
    runs: [],
  });
  expect(await without(false, false)).toMatchObject({ packed: null, contents: { problems: [] } });
});

it('forgets the events of a run only when they are old and no longer in the draft', async () => {
  const { home } = await prepare();
  const pathOf = (id: string) => join(home, 'report-runs', `${id}.mlfqrun`);
  for (const id of ['old', 'used']) {
    await new RunFolder().write(id, EVENTS, ['used']);
  }
  for (const id of ['old', 'used']) utimesSync(pathOf(id), 0, 0);
  await new RunFolder().write('new', EVENTS, ['used']);
  expect(['one', 'old', 'used', 'new'].filter((id) => existsSync(pathOf(id)))).toEqual([
    'one',
    'used',
    'new',
  ]);
});
