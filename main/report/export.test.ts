import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { PNG } from 'pngjs';
import { afterEach, expect, it, vi } from 'vitest';
import { EMPTY_DRAFT } from '../../core/report/draft';
import { FULL_DRAFT } from '../../core/report/testing/samples';
import { compose } from './compose';
import { exportReport } from './export';
import { scratchFolder } from './testing/folder';
import { plainPng, writeFiles } from './testing/scratch';

afterEach(() => vi.unstubAllEnvs());

function prepare() {
  const home = scratchFolder();
  vi.stubEnv('MLFQ_LAB_HOME', home);
  const print = vi.fn().mockRejectedValue(new Error('no printer'));
  return { home, exporter: { compose, print, onStep: vi.fn() } };
}

it('makes a DOCX with no Electron, from the captures that are in the report', async () => {
  const { home, exporter } = prepare();
  const pictures = { 'unheard.png': plainPng(41, 9), 'out.png': plainPng(42, 9), 'bad.png': 'x' };
  writeFiles(join(home, 'captures'), pictures);
  const captures = [{ file: 'out.png', caption: '', included: false }];
  const code = { kind: 'folders' as const, folder: join(home, 'gone'), original: home };
  const out = join(home, 'Report.DOCX');
  const gaps = await exportReport({ ...FULL_DRAFT, run: null, captures, code }, out, exporter);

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
  expect(exporter.onStep.mock.calls.flat()).toEqual(['read', 'layout', 'write']);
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
