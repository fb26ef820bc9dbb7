import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { create, Header, Pax } from 'tar';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../report/testing/folder';
import { writeFiles } from '../report/testing/scratch';
import { Allowance, MAX_PATH_DEPTH, MB } from './allowance';
import { isArchive } from './kind';
import { endOf, fileOf, filesIn, mutated, refusalsOf } from './testing/hostile';
import { bombOf, tarOf, ZIP_DATE, zipOf } from './testing/makers';
import { unpack } from './unpack';

const XZ = readFileSync(join(__dirname, 'fixtures', 'lab.tar.xz'));
const FILES = { 'lab/proc.c': 'int x;\n', 'lab/sub/log.txt': 'a line\n'.repeat(200) };
const tarOfFiles = (files: Record<string, string>) =>
  tarOf(Object.entries(files).map(([path, data]) => ({ path, data })));
const FORMATS = {
  zip: (files: Record<string, string>) => zipOf(files),
  tar: tarOfFiles,
  'tar.gz': (files: Record<string, string>) => gzipSync(tarOfFiles(files)),
};
const small = (bytes: number, entries = 1000) => new Allowance({ bytes, entries, of: 'a test' });

/** `files` are all those near the destination, so that one outside it shows. */
async function unpacked(bytes: Buffer, allowance = Allowance.forSubmission(), name?: string) {
  const near = scratchFolder();
  const into = join(near, 'a', 'b', 'in');
  const { skipped } = await unpack(fileOf(bytes, name), into, allowance);
  const entries = Object.entries(filesIn(near));
  const files = Object.fromEntries(entries.map(([at, text]) => [at.replace('a/b/in/', ''), text]));
  expect(entries.filter(([at]) => !at.startsWith('a/b/in/'))).toEqual([]);
  return { into, skipped, files };
}

describe.each(Object.entries(FORMATS))('a %s file', (_, make) => {
  it('is unpacked with its dates, and without what tools leave in it', async () => {
    const clutter = { 'lab/.git/HEAD': 'x', '__MACOSX/lab/a': 'x', 'lab/._proc.c': 'x' };
    const bytes = make({ ...FILES, ...clutter, 'node_modules/a/b.js': 'x' });
    expect(isArchive(fileOf(bytes, 'report.pdf'))).toBe(true);
    const { into, files, skipped } = await unpacked(bytes);
    expect({ files, skipped }).toEqual({ files: FILES, skipped: [] });
    expect(statSync(join(into, 'lab/proc.c')).mtime).toEqual(ZIP_DATE);
  });

  it.each([
    ...['../out', 'a/../../out', '..\\out', 'a\\..\\..\\out', '.. /out', '/out', '\\out'].map(
      (name) => [name, 'its path leads out of the archive'],
    ),
    ['C:\\out', 'its path leads out of the archive'],
    ['c:out', 'its path leads out of the archive'],
    ['lab/NUL', 'Windows keeps that name for a device'],
    ['com1.txt/a', 'Windows keeps that name for a device'],
    [`${'d/'.repeat(MAX_PATH_DEPTH)}f`, 'it lies over 24 folders deep'],
  ])('loses the entry %s, and says why', async (name, why) => {
    const { files, skipped } = await unpacked(make({ [name!]: 'x', ...FILES }));
    expect(files).toEqual(FILES);
    expect(skipped).toHaveLength(1);
    expect(skipped[0]).toContain(`was left out: ${why}.`);
  });

  it('has its names made fit for any disk', async () => {
    const names = {
      'lab\\a.c': '1',
      './log 12:30?.txt': '2',
      'e\u0301\x1b.': '3',
      'console.c': '4',
    };
    const fit = { 'lab/a.c': '1', 'log 12_30_.txt': '2', é__: '3', 'console.c': '4' };
    expect((await unpacked(make(names))).files).toEqual(fit);
  });

  it('keeps both of two entries that want one name', async () => {
    const { files, skipped } = await unpacked(make({ a: '1', 'a/b': '2', 'a/c': '3' }));
    expect(files).toEqual({ a: '1', 'a (2)/b': '2', 'a (2)/c': '3' });
    expect(skipped).toEqual(['a became a (2), because its name was taken.']);
    const cased = await unpacked(make({ README: '1', readme: '2' }));
    expect(Object.values(cased.files).sort()).toEqual(['1', '2']);
  });

  it('is refused when it is cut off', async () => {
    const bytes = make(FILES);
    for (const share of [0.2, 0.5, 0.7]) {
      const cut = bytes.subarray(0, bytes.length * share);
      await expect(unpacked(cut, undefined, 'half')).rejects.toThrow(
        /half is damaged: it is cut off/,
      );
    }
  });

  it('is refused beyond its allowance', async () => {
    const large = make({ a: 'x'.repeat(2 * MB) });
    await expect(unpacked(large, small(MB))).rejects.toThrow(
      /given is too large: a test may unpack to 1 MB at most\./,
    );
    // Folders count, also those that no entry names.
    await expect(unpacked(make({ 'a/b/c/d': '' }), small(MB, 3))).rejects.toThrow(/3 files and/);
  });
});

it('shares one allowance among archives, and a class’s among submissions', async () => {
  const bytes = zipOf({ a: 'x'.repeat(600_000) });
  const whole = small(MB);
  await unpacked(bytes, Allowance.forSubmission(whole));
  await expect(unpacked(bytes, Allowance.forSubmission(whole))).rejects.toThrow(/a test may/);
  await expect(unpacked(bytes, whole)).rejects.toThrow(/a test may/);
});

it('never makes a link or a device, nor writes through one', async () => {
  const tar = tarOf([
    { path: 'up', type: 'SymbolicLink', linkpath: '..' },
    { path: 'up/out', data: '1' },
    { path: 'hard', type: 'Link', linkpath: '../secret' },
    { path: 'pipe', type: 'FIFO' },
    { path: 'disk', type: 'BlockDevice' },
    { path: 'holes', type: 'SparseFile', data: 'x' },
    { path: 'GNUSparseFile.0/xv6.img', data: 'x' },
  ]);
  const fromTar = await unpacked(tar);
  expect(fromTar.files).toEqual({ 'up/out': '1' });
  expect(fromTar.skipped).toHaveLength(6);
  const zip = zipOf([
    { name: 'up', mode: 0o120777, data: '..' },
    { name: 'up/out', mode: 0o104755, data: '1' },
  ]);
  const { files, skipped, into } = await unpacked(zip);
  expect(files).toEqual({ 'up/out': '1' });
  expect(skipped).toEqual(['up was left out: links are not followed.']);
  expect(statSync(join(into, 'up/out')).mode & 0o7111).toBe(0);
});

it('does not enter a link that was in the folder before', async () => {
  const [into, outside] = [scratchFolder(), scratchFolder()];
  symlinkSync(outside, join(into, 'lab'), 'junction');
  await unpack(fileOf(zipOf(FILES)), into, Allowance.forSubmission());
  expect(readdirSync(outside)).toEqual([]);
  expect(readdirSync(into)).toEqual(['lab', 'lab (2)']);
});

it('lists only the first entries that it leaves out', async () => {
  const { skipped } = await unpacked(zipOf(Array(50).fill({ name: '../x' })));
  expect(skipped).toHaveLength(21);
  expect(skipped.at(-1)).toBe('The same goes for 30 more entries.');
});

describe('zip', () => {
  it('reads names in UTF-8, marked or not, and in code page 437', async () => {
    const { files } = await unpacked(
      zipOf([
        { name: 'Zoë.c', flags: 0x800 },
        { name: '调度.c' },
        { name: Buffer.from('M\x81ller.c', 'latin1') },
      ]),
    );
    expect(Object.keys(files).sort()).toEqual(['Müller.c', 'Zoë.c', '调度.c']);
  });

  it('keeps the last of two entries with one name', async () => {
    const { files, skipped } = await unpacked(
      zipOf(['older', 'new'].map((data) => ({ name: 'a', data }))),
    );
    expect(files).toEqual({ a: 'new' });
    expect(skipped).toEqual(['a is in the archive more than once, and only the last was kept.']);
  });

  const packed = bombOf(1);
  it.each([
    ['a password', [{ name: 'a', flags: 1 }], /given is protected by a password/],
    ['AES', [{ name: 'a', flags: 1, method: 99 }], /given is protected by a password/],
    ['Deflate64', [{ name: 'a', method: 9 }], /given is compressed in a way .* Unpack it yourself/],
    ['a wrong checksum', [{ name: 'a', data: 'x', crc: 1 }], /given is damaged: a in it has wrong/],
    ['too small a size', [{ name: 'a', packed, size: 10 }], /damaged: a in it cannot be unpacked/],
    ['too large a size', [{ name: 'a', data: 'x', size: 10 }], /damaged: a in it cannot be/],
    [
      'shared bytes',
      [
        { name: 'a', packed },
        { name: 'b', packed, isAlias: true },
      ],
      /claim more/,
    ],
  ])('refuses one with %s', async (_, items, message) => {
    await expect(unpacked(zipOf(items))).rejects.toThrow(message);
  });

  it('tells a document from an archive that holds one', () => {
    const docx = zipOf({ '_rels/.rels': '', 'word/document.xml': '', '[Content_Types].xml': '' });
    const holder = zipOf([{ name: 'report.docx', data: docx, method: 0 }]);
    const documents = [docx, docx.subarray(0, 100), zipOf({ mimetype: '', 'content.xml': '' })];
    expect(documents.map((it) => isArchive(fileOf(it, 'a.zip')))).toEqual([false, false, false]);
    expect([holder, holder.subarray(0, -70)].map((it) => isArchive(fileOf(it)))).toEqual([
      true,
      true,
    ]);
  });
});

describe('tar', () => {
  it('reads long names, as the tar package writes them', async () => {
    const files = { [`lab/${'long '.repeat(30)}ü.c`]: '1' };
    const file = join(scratchFolder(), 'a.tgz');
    await create({ file, gzip: true, cwd: writeFiles(scratchFolder(), files) }, ['.']);
    expect((await unpacked(readFileSync(file))).files).toEqual(files);
  });

  it('vets a name that an extended header gives', async () => {
    const bytes = Buffer.concat([new Pax({ path: '../out' }).encode(), tarOfFiles({ fine: 'x' })]);
    expect(await unpacked(bytes)).toMatchObject({
      files: {},
      skipped: [expect.stringMatching(/^\.\.\/out was left/)],
    });
  });

  it('reads xz, also after refusing some', async () => {
    await expect(unpacked(XZ, small(MB))).rejects.toThrow(/too large/);
    await expect(unpacked(XZ.subarray(0, 600))).rejects.toThrow(/cut off/);
    const { files } = await unpacked(XZ);
    expect([files['lab/proc.c'], files['lab/xv6.img']?.length]).toEqual(['int x;\n', 8 * MB]);
  });

  it('unpacks a single file that is only compressed', async () => {
    const { files } = await unpacked(gzipSync('a line\n'), undefined, 'log.txt.gz');
    expect(files).toEqual({ 'log.txt': 'a line\n' });
  });
});

it.each([
  ['RAR', 'Rar!\x1a\x07\x01\0'],
  ['7z', "7z\xbc\xaf'\x1c\0\x04"],
  ['bzip2', 'BZh91AY&SY'],
  ['Zstandard', '(\xb5/\xfd\x04'],
])('says what to do with %s', async (kind, start) => {
  const bytes = Buffer.from(start, 'latin1');
  expect(isArchive(fileOf(bytes))).toBe(true);
  await expect(unpacked(bytes)).rejects.toThrow(
    `given is in the ${kind} format, which MLFQ Lab cannot unpack. Unpack it yourself`,
  );
});

it('takes no other file for an archive', () => {
  const others = ['', 'PK is a name', 'BZh9 and more text', '%PDF-1.7', Buffer.alloc(5000)];
  const paths = [...others.map((it) => fileOf(it, 'a.zip')), scratchFolder(), 'no such file'];
  expect(paths.filter(isArchive)).toEqual([]);
});

/** Without this, nearly every change to a header would end at its checksum. */
function withChecksums(tar: Buffer): Buffer {
  for (let at = 0; at + 512 <= tar.length; at += 512) {
    const block = tar.subarray(at, at + 512);
    if (!block.includes('ustar')) continue;
    const sum = block.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
    block.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  }
  return tar;
}

const MANY = Object.fromEntries(['a', 'lab/b.c', 'lab/sub/c.h', 'd d'].map((it) => [it, it]));
const PAX = new Pax({ path: 'lab/named.c', size: 1, mtime: ZIP_DATE }).encode();
it.each([
  ['zip', zipOf(MANY), 250],
  ['tar', Buffer.concat([PAX, tarOfFiles(MANY)]), 250],
  ['tar.gz', FORMATS['tar.gz'](MANY), 60],
  ['tar.xz', XZ, 30],
])('reads or refuses a mutated %s file, and writes nothing outside', async (kind, bytes, runs) => {
  const near = scratchFolder();
  const ends = new Set([await endOf(unpacked(bytes))]);
  for (let seed = 0; seed < runs; seed++) {
    const given = mutated(bytes, seed);
    const into = join(near, `${seed}`, 'in');
    mkdirSync(into, { recursive: true });
    const path = fileOf(kind === 'tar' ? withChecksums(given) : given);
    ends.add(await endOf(unpack(path, into, small(MB))));
  }
  expect(Object.keys(filesIn(near)).filter((name) => !/^\d+\/in\//.test(name))).toEqual([]);
  expect([...ends].sort()).toEqual(['read', 'refused']);
});

it('refuses bombs in little memory', async () => {
  const packed = bombOf(3000);
  const zeros = Buffer.concat(Array(3000).fill(gzipSync(Buffer.alloc(MB))));
  const header = Buffer.alloc(512);
  new Header({ path: '.git/pack', type: 'File', size: 3000 * MB }).encode(header);
  const bombs = [
    zipOf([{ name: 'honest', packed, size: 3000 * MB }]),
    zipOf([{ name: 'lying', packed, size: 1000 }]),
    zipOf(Array.from({ length: 21_000 }, (_, index) => ({ name: `${index}`, method: 0 }))),
    Buffer.concat([gzipSync(header), zeros]),
    Buffer.concat([gzipSync(tarOfFiles(FILES)), zeros]),
  ];
  const refusals = await refusalsOf(
    'archive',
    bombs.map((it) => fileOf(it)),
  );
  expect(
    refusals.map(({ message }) => /^InputError: .* is (too large|damaged)/.exec(message)?.[1]),
  ).toEqual(['too large', 'damaged', 'too large', 'too large', 'too large']);
  for (const { growth } of refusals) expect(growth).toBeLessThan(150);
});
