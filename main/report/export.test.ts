import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { PNG } from 'pngjs';
import { afterEach, expect, it, vi } from 'vitest';
import { EMPTY_DRAFT } from '../../core/report/draft';
import { FULL_DRAFT, reportRun, RUN } from '../../core/report/testing/samples';
import { attachProof } from '../proof/attach';
import { compose } from './compose';
import { exportReport } from './export';
import { prove } from './prove';
import { scratchFolder } from './testing/folder';
import { plainPng, writeFiles } from './testing/scratch';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

function prepare() {
  const home = scratchFolder();
  vi.stubEnv('MLFQ_LAB_HOME', home);
  const print = vi.fn().mockRejectedValue(new Error('no printer'));
  const steps = { compose, print, prove: (draft) => prove(draft), attach: attachProof };
  return { home, exporter: { ...steps, limitSeconds: 600, onStep: vi.fn() } };
}

it('makes a DOCX with no Electron, from the captures that are in the report', async () => {
  const { home, exporter } = prepare();
  const pictures = { 'unheard.png': plainPng(41, 9), 'out.png': plainPng(42, 9), 'bad.png': 'x' };
  writeFiles(join(home, 'captures'), pictures);
  const figures = [{ kind: 'picture', file: 'out.png', caption: '', text: '', included: false }];
  const code = { kind: 'folders' as const, folder: join(home, 'gone'), original: home };
  const out = join(home, 'Report.DOCX');
  const { gaps, proof } = await exportReport(
    { ...FULL_DRAFT, runs: [], figures, code },
    out,
    exporter,
  );

  const media = (await JSZip.loadAsync(readFileSync(out))).file(/^word\/media\//);
  const images = await Promise.all(
    media.map(async (file) => PNG.sync.read(await file.async('nodebuffer'))),
  );
  expect(images.map(({ width }) => width)).toEqual([2000, 41]);
  // Only the words "A new process" lie at the very top of the diagram, so the fonts were found.
  expect(images[0]!.data.subarray(0, 2000 * 4 * 45).some((value) => value < 100)).toBe(true);
  expect(gaps.map(({ text }) => text).join('\n')).toMatch(
    /gone: there is no such.*\nbad.png is not/,
  );
  expect(exporter.onStep.mock.calls.flat()).toEqual(['read', 'layout', 'proof', 'write']);
  expect(proof.problems).toEqual(['The sources are not in the proof. The folder gone is gone.']);
});

it('prints no path of the computer, from a note or from a log', async () => {
  const { home, exporter } = prepare();
  const verdict = { ...RUN.verdict, sentences: [`${join(home, 'my xv6', 'proc.c')} is newer.`] };
  const console = { lines: ['make: Entering /home/ada/os/xv6', '$ cat /README'], total: 2 };
  const runs = [reportRun({ ...RUN, verdict }, { console })];
  await exportReport({ ...FULL_DRAFT, runs }, join(home, 'a.docx'), exporter);
  const zip = await JSZip.loadAsync(readFileSync(join(home, 'a.docx')));
  const xml = await zip.file('word/document.xml')!.async('string');
  for (const text of ['>make: Entering xv6<', '>$ cat /README<', '>proc.c is newer.<']) {
    expect(xml).toContain(text);
  }
});

/** Exports with one step that never answers, and lets its time run out. */
async function withHung(step: string) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { home, exporter } = prepare();
  const quick = {
    compose: async () => ({ bytes: Buffer.from('page'), gaps: [] }),
    print: async () => Buffer.from('printed'),
    prove: async () => ({ packed: Buffer.from('proof'), contents: {} }),
  };
  const hung = vi.fn(() => {
    setImmediate(() => vi.advanceTimersByTime(600_000));
    return new Promise(() => undefined);
  });
  const out = join(home, 'report.pdf');
  const steps = { ...exporter, ...quick, [step]: hung };
  const result = await exportReport(EMPTY_DRAFT, out, steps).catch((error: Error) => error);
  const args = hung.mock.calls[0] as unknown[];
  expect(args.at(-1)).toMatchObject({ aborted: true });
  return { result, out, args, onStep: exporter.onStep };
}

it.each(['compose', 'print'])('ends when %s hangs, and tells it to stop', async (step) => {
  const { result, out } = await withHung(step);
  expect(result.message).toMatch(/took over 600 s/);
  expect(existsSync(out)).toBe(false);
});

it('passes on no progress from a step that it has given up', async () => {
  const { args, onStep } = await withHung('compose');
  args[1]('layout');
  expect(onStep.mock.calls.flat()).toEqual(['read']);
});

it.each(['prove', 'attach'])('writes the file without its proof when %s hangs', async (step) => {
  const { result, out } = await withHung(step);
  expect(result.proof.problems).toEqual([expect.stringMatching(/could not be made.*took over/)]);
  expect(readFileSync(out, 'utf8')).toBe('printed');
});

it('leaves an earlier export, and no scratch file, when printing fails', async () => {
  const { home, exporter } = prepare();
  const out = join(home, 'report.pdf');
  writeFileSync(out, 'earlier');
  await expect(exportReport(EMPTY_DRAFT, out, exporter)).rejects.toThrow('no printer');
  expect(readFileSync(out, 'utf8')).toBe('earlier');
  expect(existsSync(exporter.print.mock.calls[0]![0])).toBe(false);
});

it.each([
  ['report.txt', /must end in .pdf or .docx/],
  ['nowhere/report.pdf', /there is no folder/],
  ['folder.pdf', /not a plain file/],
])('refuses to write %s before doing any work', async (name, message) => {
  const { home, exporter } = prepare();
  writeFiles(home, { 'folder.pdf/file': '' });
  await expect(exportReport(EMPTY_DRAFT, join(home, name), exporter)).rejects.toThrow(message);
  expect(exporter.onStep).not.toHaveBeenCalled();
});
