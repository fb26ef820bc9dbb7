import { readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testBuilder, xv6Tree } from '../build/testing/building';
import { edit } from '../build/testing/xv6-tree';
import type { Sources } from '../build/tree';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { isStarter, starterFiles } from '../starter/starter';
import { packProof } from './pack';
import { projectFiles } from './project-files';
import { SAMPLE_PROOF } from './testing/samples';
import { unpackProof } from './unpack';

const { build } = testBuilder();
const namesOf = async (folder: string) => [...(await projectFiles({ folder })).keys()];

/** The project as it reaches the marker. */
async function handedIn(sources: Sources): Promise<string> {
  const files = await projectFiles(sources);
  const packed = await packProof({ ...SAMPLE_PROOF, sources: { name: 'lab', files } });
  return (await unpackProof(packed, scratchFolder())).sources!;
}

it('builds to the same kernel and disk, with no base', async () => {
  const base = xv6Tree({ 'config.mk': 'CFLAGS += -DEXTRA=1\n' });
  edit(base, 'Makefile', /$/, 'include config.mk\n');
  const folder = writeFiles(scratchFolder(), {
    README: 'Our own notes for the disk.\n',
    'extra.h': 'int extra = EXTRA;\n',
    'proc.c': `${readFileSync(join(base, 'proc.c'), 'utf8')}#include "extra.h"\n`,
  });
  const original = await build(folder, { base });
  const copy = await build(await handedIn({ folder, base }));
  expect(copy.said).toBe(original.said);
  for (const part of ['kernel', 'disk'] as const) {
    expect(readFileSync(copy[part]!).equals(readFileSync(original[part]!)), part).toBe(true);
  }
});

it('gives the same error for a project that does not compile', async () => {
  const folder = xv6Tree();
  edit(folder, 'proc.c', /$/, 'int broken = ;\n');
  const { said } = await build(folder);
  expect(said).toMatch(/proc\.c:\d+.*error/);
  expect((await build(await handedIn({ folder }))).said).toBe(said);
});

it('keeps a starter project one', async () => {
  const folder = writeFiles(scratchFolder(), Object.fromEntries(starterFiles()));
  const names = await namesOf(folder);
  expect(names).toEqual(expect.arrayContaining(['Makefile', 'scheduler.c', 'user/README']));
  expect(names).not.toContain('README.md');
  expect(isStarter(await handedIn({ folder }))).toBe(true);
});

it('leaves out what is hidden, built or unrelated', async () => {
  const extras = ['.env', '.git/config', 'notes.txt', 'old/proc.c', 'homework.c', 'unused.h'];
  const products = ['kernel', 'fs.img', 'proc.o', 'proc.d', '_spin', 'kernel.asm'];
  const files = Object.fromEntries([...extras, ...products].map((name) => [name, 'private']));
  expect(await namesOf(xv6Tree(files))).toEqual(await namesOf(xv6Tree()));
});

it('follows no link and no path out of the folder', async () => {
  const folder = xv6Tree();
  const outside = writeFiles(join(folder, '..', 'outside'), { 'secret.h': 'private' });
  symlinkSync(outside, join(folder, 'linked'), 'junction');
  edit(folder, 'proc.c', /$/, '#include "../outside/secret.h"\n#include "linked/secret.h"\n');
  const files = await projectFiles({ folder });
  expect([...files.keys()]).toEqual(await namesOf(xv6Tree()));
});

it('takes every source if the Makefile cannot say which are needed', async () => {
  const folder = xv6Tree({ 'homework.c': '', 'notes.txt': '' });
  renameSync(join(folder, 'proc.c'), join(folder, 'Proc2.c'));
  expect(await namesOf(folder)).toEqual(expect.arrayContaining(['Makefile', 'Proc2.c']));
  rmSync(join(folder, 'Makefile'));
  expect(await namesOf(folder)).toContain('homework.c');
  expect(await namesOf(folder)).not.toContain('notes.txt');
});
