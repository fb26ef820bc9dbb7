import { expect, it } from 'vitest';
import { checkRecording } from '../../core/check/check-recording';
import { Recording } from '../../core/run/recording';
import { checkBuild } from '../check/check-build';
import { Debugger } from './debugger';
import { explain } from './explain';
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
  return session.suspects({ kind: 'finding', finding: checkRecording(recording).finding! });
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
