import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import JSZip from 'jszip';
import { describe, expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { logRecording } from '../../core/check/solver/log-recording';
import { sample } from '../../core/check/testing/samples';
import { HANDOUT_POLICY } from '../../core/policy/policy';
import { Recording } from '../../core/run/recording';
import { parseSavedRun } from '../../core/saved-run/parse';
import { formatSavedRun, type SavedRun } from '../../core/saved-run/saved-run';
import { MB } from '../archives/allowance';
import { endOf, fileOf, filesIn, mutated, refusalsOf } from '../archives/testing/hostile';
import { bombOf, zipOf } from '../archives/testing/makers';
import { scratchFolder } from '../report/testing/folder';
import { scrub, withoutHostPaths } from './host-paths';
import { packProof } from './pack';
import { SAMPLE_PROOF, sampleRun } from './testing/samples';
import { unpackProof } from './unpack';

const MANIFEST = {
  format: 'mlfq-lab-proof',
  version: 1,
  policy: HANDOUT_POLICY,
  sources: { name: 'lab' },
  runs: [],
  claim: null,
};
const proofWith = (changes: object, files: Record<string, string> = {}) =>
  zipOf({ 'proof.json': JSON.stringify({ ...MANIFEST, ...changes }), ...files });
const runAt = (path: string) => parseSavedRun(readFileSync(path, 'utf8'), path);

it('comes out as it went in, and is the same bytes each time', async () => {
  const packed = await packProof(SAMPLE_PROOF);
  expect(await packProof(SAMPLE_PROOF)).toEqual(packed);
  expect(Object.keys((await JSZip.loadAsync(packed)).files)).toEqual([
    ...['proof.json', 'runs/1.mlfqrun', 'sources/Makefile', 'sources/kernel/proc.c'],
  ]);
  const { policy, sources, runs, claim } = await unpackProof(packed, scratchFolder());
  expect({ policy, claim }).toEqual({ policy: SAMPLE_PROOF.policy, claim: SAMPLE_PROOF.claim });
  expect(basename(sources!)).toBe('Zoë’s lab');
  expect(filesIn(sources!)).toEqual({ Makefile: 'kernel:\n', 'kernel/proc.c': 'int queue;\n' });
  expect(runs.map(({ path, ...rest }) => ({ ...rest, run: runAt(path) }))).toEqual(
    SAMPLE_PROOF.runs,
  );
});

it('may hold nothing but a policy', async () => {
  const empty = { policy: HANDOUT_POLICY, sources: null, runs: [], claim: null };
  expect(await unpackProof(await packProof(empty), scratchFolder())).toMatchObject(empty);
});

it('reads version 1', async () => {
  const packed = readFileSync(join(__dirname, 'fixtures', 'proof-v1.zip'));
  const { policy, sources, runs, claim } = await unpackProof(packed, scratchFolder());
  expect(policy.quantaMs).toEqual([100, 200, 300, 400, 500, 600]);
  expect(claim).toEqual({ outcome: 'broken', rule: 'order', crashed: false });
  expect(filesIn(sources!)).toEqual({ Makefile: 'kernel:\n', 'kernel/proc.c': 'int queue;\n' });
  expect(runs).toMatchObject([{ name: 'The handout’s test', origin: 'live' }]);
  expect(runAt(runs[0]!.path).events.at(-1)).toEqual({ kind: 'exit', pid: 5, at: 1 });
});

it('is not packed beyond what can be unpacked', async () => {
  const many = Array(101).fill(SAMPLE_PROOF.runs[0]);
  await expect(packProof({ ...SAMPLE_PROOF, runs: many })).rejects.toThrow(/may hold 100 runs/);
  const files = new Map([['big.c', new Uint8Array(129 * MB)]]);
  await expect(packProof({ ...SAMPLE_PROOF, sources: { name: 'a', files } })).rejects.toThrow(
    /too large.*128 MB/,
  );
});

describe('paths of the student’s computer', () => {
  it.each([
    ['at /home/zoe/OS lab 2/xv6/proc.c:12', 'at proc.c:12'],
    ['Cannot read C:\\Users\\Zoe Q\\xv6\\kernel: it is gone.', 'Cannot read kernel: it is gone.'],
    ['(file:///opt/app/dist/cli.js:3)', '(cli.js:3)'],
    ['in \\\\wsl$\\Ubuntu\\srv\\xv6 and ~/lab/fs.img', 'in xv6 and fs.img'],
    ['/srv/a/one.c, /srv/b/two.c', 'one.c, two.c'],
    ['/srv/a/one.c and /srv/b/two.c', 'one.c and two.c'],
    ['in /Users/zoe', 'in ~'],
    [`in ${join(homedir(), 'xv6')}`, 'in xv6'],
    ['kernel/proc.c, /README, 3/4, and/or', 'kernel/proc.c, /README, 3/4, and/or'],
  ])('are taken out of %j', (text, scrubbed) => expect(scrub(text)).toBe(scrubbed));

  it('are in no part of a packed run', async () => {
    const path = '/home/zoe/course/xv6';
    const run: SavedRun = {
      ...sampleRun(),
      events: [
        { kind: 'notice', at: 0, topic: 'stale-sources', message: `${path}/proc.c is newer.` },
        { kind: 'failure', at: 0, reason: 'crash', message: `In ${path}`, details: [path] },
      ],
    };
    run.source.label = path;
    const sources = { name: path, files: new Map() };
    const runs = [{ name: `${path}/a.mlfqrun`, run, origin: 'saved' as const }];
    const zip = await JSZip.loadAsync(await packProof({ ...SAMPLE_PROOF, sources, runs }));
    const texts = await Promise.all(Object.values(zip.files).map((it) => it.async('string')));
    expect(texts.join()).toContain('"proc.c is newer."');
    expect(texts.join()).not.toMatch(/zoe|course/);
  });

  it('leave a log’s prompts, and its finding stays as it was', () => {
    const prompts =
      "zoe@pc:~/course/xv6$ make qemu\nmake: Entering directory '/mnt/c/course/xv6'\n";
    const text = `${prompts}$ cat /README\n${sample('bad-skips-a-queue.txt')}`;
    const before = logRecording(text, HANDOUT_POLICY, 'out.txt', 'a'.repeat(64));
    const { source, policy, events } = withoutHostPaths(before);
    const after = new Recording(source, policy, events);
    expect(formatSavedRun(after)).not.toContain('course');
    expect(after.transcript.text).toContain('cat /README');
    expect(checkRecording(after).finding).toEqual(checkRecording(before).finding);
  });
});

describe('a proof that was tampered with', () => {
  it.each([
    [
      'a newer version',
      proofWith({ version: 2, runs: 7 }),
      /newer MLFQ Lab \(format 2; this one reads 1\)/,
    ],
    ['no manifest', zipOf({ a: '' }), /is damaged: it has no proof.json/],
    ['no JSON', zipOf({ 'proof.json': '{' }), /is damaged: its proof.json cannot be read/],
    ['a wrong claim', proofWith({ claim: { outcome: 'A+' } }), /claim.outcome in its proof.json/],
    ['a wrong policy', proofWith({ policy: {} }), /policy that cannot be used. The field tickMs/],
    [
      'a run outside it',
      proofWith({ runs: [{ name: '', origin: 'live', file: '../x' }] }),
      /lacks ..\/x/,
    ],
    ['no end', proofWith({}).subarray(0, 80), /is damaged: it is cut off/],
  ])('is refused for %s', async (_, packed, message) => {
    const refusal = unpackProof(packed, scratchFolder(), 'The proof in a.pdf');
    await expect(refusal).rejects.toThrow(message);
    await expect(refusal).rejects.toThrow(/^The proof in a.pdf /);
  });

  it('writes nothing outside, and no build that could be run in place of its sources', async () => {
    const near = scratchFolder();
    const names = [
      'proc.c',
      '../runs/1.mlfqrun',
      '../../../out',
      '/out',
      'kernel',
      './fs.img',
      'xv6.IMG',
    ];
    const files = Object.fromEntries(names.map((name) => [`sources/${name}`, 'x']));
    const packed = proofWith({ sources: { name: '..' } }, files);
    expect((await unpackProof(packed, join(near, 'in'))).skipped).toHaveLength(3);
    expect(filesIn(near)).toEqual({ 'in/sources/project/proc.c': 'x' });
  });

  it('is read or refused when it is mutated', async () => {
    const packed = await packProof(SAMPLE_PROOF);
    const runs = [{ name: 'a', origin: 'log', file: 'r' }];
    const manifest = Buffer.from(JSON.stringify({ ...MANIFEST, runs }));
    const near = scratchFolder();
    const ends = new Set<string>();
    for (let seed = 0; seed < 300; seed++) {
      const edited = zipOf({ 'proof.json': mutated(manifest, seed), r: '', 'sources/a.c': '' });
      const given = seed % 2 ? mutated(packed, seed) : edited;
      ends.add(await endOf(unpackProof(given, join(near, `${seed}`, 'in'))));
    }
    const outside = (name: string) => !/^\d+\/in\/(sources\/[^/]+|runs)\//.test(name);
    expect(Object.keys(filesIn(near)).filter(outside)).toEqual([]);
    expect([...ends].sort()).toEqual(['read', 'refused']);
  });

  it('is refused in little memory when it is oversized', async () => {
    const bomb = { packed: bombOf(3000), size: 3000 * MB };
    const listing = (count: number) => ({
      name: 'proof.json',
      data: JSON.stringify({
        ...MANIFEST,
        runs: Array(count).fill({ name: '', origin: 'log', file: 'r' }),
      }),
    });
    const proofs = [
      Buffer.alloc(17 * MB),
      zipOf([{ name: 'proof.json', ...bomb }]),
      zipOf([listing(0), { name: 'sources/a.c', ...bomb }]),
      zipOf([listing(100), { name: 'r', packed: bombOf(50), size: 50 * MB }]),
    ];
    const refusals = await refusalsOf(
      'proof',
      proofs.map((it) => fileOf(it)),
    );
    expect(refusals.map(({ message }) => /too large|cannot be read/.exec(message)?.[0])).toEqual([
      ...['too large', 'cannot be read', 'too large', 'too large'],
    ]);
    for (const { growth } of refusals) expect(growth).toBeLessThan(100);
  });
});
