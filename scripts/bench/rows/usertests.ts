import assert from 'node:assert/strict';
import { join } from 'node:path';
import { againstPeer, medianOf, timeCli } from '../measure';
import { timeQemu } from '../qemu';
import type { Row } from '../row';

const JOB = { line: 'usertests', ends: 'ALL TESTS PASSED' };
const RUNS = 3;

function timeUsertests(...options: string[]): number {
  return timeCli(['run', JOB.line, ...options], (output) =>
    assert(
      output.includes(JOB.ends),
      `usertests ended with ${JSON.stringify(output.slice(-200))}.`,
    ),
  );
}

export const row: Row = {
  table: 'Speed',
  position: 2,
  async measure(bench) {
    const folder = bench.mitFolder();
    const qemu = {
      name: "QEMU, MIT's kernel",
      ms: await medianOf(RUNS, () => timeQemu(bench, JOB)),
    };
    const onMit = await medianOf(RUNS, () => timeUsertests('--kernel', folder));
    const onOurs = await medianOf(RUNS, () => timeUsertests('--disk', join(folder, 'fs.img')));
    return [
      againstPeer("MIT's `usertests` on MIT's kernel", onMit, qemu, 0.8),
      againstPeer("MIT's `usertests` on our kernel", onOurs, qemu, 0.5),
    ];
  },
};
