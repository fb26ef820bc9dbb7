import { checkRecording } from '../../core/check/check-recording';
import { isFinal } from '../../core/check/thorough';
import type { Verdict } from '../../core/check/verdict';
import { HANDOUT_TEST } from '../../core/policy/policy';
import type { RunSpec } from '../../core/run/run-spec';
import { runScript } from '../run/run-script';
import { testThoroughly } from './thorough-test';

/** Enough for many boosts, and an end to jobs that never finish. */
const HANDOUT_TEST_TICKS = 400;

const ESCALATED = 'The handout’s test showed too little, so the thorough test was run as well.';
/** The checker reads no queue field, and sizes `spin` itself. */
const BESIDE_THE_POINT = ['queue-field', 'spin-short'];

/** Runs the handout's test, and the thorough test if that is asked for or shows too little. */
export async function checkBuild(spec: RunSpec, thorough: boolean): Promise<Verdict> {
  const recording = await runScript(spec, { lines: [HANDOUT_TEST], ticks: HANDOUT_TEST_TICKS });
  const first = checkRecording(recording);
  const settled = isFinal(first) || (first.outcome === 'follows' && !thorough);
  const verdict = settled ? first : (await testThoroughly(spec)).verdict;
  const notices = [...recording.notices].filter(([topic]) => !BESIDE_THE_POINT.includes(topic));
  const notes = [...verdict.notes, ...notices.map(([, message]) => message)];
  return { ...verdict, notes: settled || thorough ? notes : [ESCALATED, ...notes] };
}
