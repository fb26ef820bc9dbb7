import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { Recording } from '../../core/run/recording';
import { checkBuild } from '../check/check-build';
import { scratchFolder } from '../own-kernel/testing/runs';
import { Debugger } from './debugger';
import { explain } from './explain';
import { KEPT_SOURCES, keptSources, packSources } from './kept-sources';
import { PLANTED_FAULTS, type PlantedFault } from './testing/faults';
import { original } from './testing/replays';

/** Set SWEEPS to try every fault. */
const QUICK =
  /^exercise|: (a new process in Q2|a sleeper forgotten|an endless loop|last-in-first-out|slot-keeps-its-level)$/;
const FAULTS = PLANTED_FAULTS.filter(({ name }) => process.env.SWEEPS || QUICK.test(name));

async function placesOf({ script, ...fault }: PlantedFault) {
  const spec = await fault.spec();
  if (!script) return (await explain(await checkBuild(spec))).places;
  const { rerun, events } = await original(spec, script);
  const session = await Debugger.open(rerun);
  const recording = new Recording(session.replay.guest.source, spec.policy, events);
  return session.inquire({ kind: 'finding', finding: checkRecording(recording).finding! }).suspects;
}

it.each(FAULTS)('$name leads to its place among the first five', async (fault) => {
  const { answer } = fault;
  const places = (await placesOf(fault)).slice(0, 5);
  const right = places.filter(
    (place) =>
      answer.file.endsWith(place.file) &&
      (answer.kind === 'line'
        ? answer.lines.includes(place.line)
        : place.function === answer.function),
  );
  expect(right, JSON.stringify({ answer, places }, null, 1)).not.toEqual([]);
  for (const { why } of places) expect(why).not.toMatch(/undefined|NaN|should|must|instead/);
});

const faultNamed = (name: string) => PLANTED_FAULTS.find((it) => it.name === `starter: ${name}`)!;

it.each([
  ['a late boost', '++spent > depth', /read .*spent \(1\).* and was true, and then pid 4 got/],
  ['a late boost', '++busy_ticks', /was false/],
  ['an endless loop', 'continue;', /read queues\[2\]\.front \(pid 4\), and the kernel hung in it/],
  ['a sleeper forgotten', 'return;', /pid 2 had just become RUNNABLE/],
])('in %s, it says what the line with %s did', async (name, code, why) => {
  const places = (await explain(await checkBuild(await faultNamed(name).spec()))).places;
  expect(places.find((it) => it.code.includes(code))?.why).toMatch(why);
});

it('blames no other line for a file whose text it cannot show', async () => {
  const spec = await faultNamed('a quantum too long').spec();
  const folder = scratchFolder();
  cpSync(spec.kernel!, folder, { recursive: true });
  const kernel = join(folder, 'kernel');
  const sources = keptSources(kernel, readFileSync(kernel))!;
  expect(sources.delete('scheduler.c')).toBe(true);
  writeFileSync(join(folder, KEPT_SOURCES), packSources(readFileSync(kernel), sources));
  const { places, notes } = await explain(await checkBuild({ ...spec, kernel }));
  expect(places).toEqual([]);
  expect(notes[0]).toMatch(/No lines are listed, because scheduler\.c ran/);
});
