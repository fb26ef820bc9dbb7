import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { source } from '../../core/report/testing/samples';
import { CaptureFolder } from './capture-folder';
import { inspectPng, withLabel } from './png';
import { scratchFolder } from './testing/folder';
import { plainPng, writeFiles } from './testing/scratch';

const label = { version: 1 as const, subject: 'Консоль', takenAt: 5, source: source('own', 'a') };
const names = (folder: CaptureFolder) => folder.list().files.map(({ file }) => file);

it('stores the label in a picture that is still a plain PNG', async () => {
  const folder = new CaptureFolder(scratchFolder());
  const file = await folder.add(plainPng(30, 20), label);
  expect(folder.list()).toEqual({
    files: [{ file, width: 30, height: 20, label }],
    unreadable: [],
  });
  expect(PNG.sync.read(folder.read(file)).data).toEqual(PNG.sync.read(plainPng(30, 20)).data);
});

it('reads a capture of version 1', () => {
  const png = readFileSync(join(__dirname, 'fixtures', 'capture-v1.png'));
  expect(inspectPng(png)).toEqual({ width: 3, height: 2, label });
});

it('gives captures of one instant, from two windows, names of their own', async () => {
  const home = scratchFolder();
  const add = () => new CaptureFolder(home).add(plainPng(2, 2), label);
  const added = await Promise.all([add(), add(), add()]);
  expect(new Set(added).size).toBe(3);
  expect(names(new CaptureFolder(home))).toEqual(added.toSorted());
});

it('takes in foreign pictures, and reports those that are not whole', () => {
  const folder = new CaptureFolder(scratchFolder());
  const png = plainPng(4, 4);
  writeFiles(folder.path, {
    'Shot 1.PNG': png,
    'newer.png': withLabel(png, { ...label, version: 2 as 1 }),
    'cut.png': png.subarray(0, -5),
    'flipped.png': png.map((byte, index) => (index === 45 ? ~byte : byte)),
    'text.png': 'hello',
    ...{ '._Shot 1.PNG': 'metadata', 'notes.txt': 'hello' },
  });
  const { files, unreadable } = folder.list();
  expect(files.map(({ file, label }) => [file, label]).sort()).toEqual([
    ['Shot 1.PNG', null],
    ['newer.png', null],
  ]);
  expect(unreadable.sort()).toEqual(['cut.png', 'flipped.png', 'text.png']);
});

it('undoes a deletion, and forgets deleted captures after 30 days', async () => {
  const home = scratchFolder();
  const folder = new CaptureFolder(home);
  const first = await folder.add(plainPng(2, 2), label);
  await folder.delete(first);
  const second = await folder.add(plainPng(2, 2), label);
  expect(names(folder)).toEqual([second]);
  await folder.restore(first);
  expect(names(folder)).toEqual([first, second]);

  await folder.delete(first);
  utimesSync(join(home, 'deleted-captures', first), 0, 0);
  await folder.delete(second);
  expect(readdirSync(join(home, 'deleted-captures'))).toEqual([second]);
});
