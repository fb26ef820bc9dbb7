import { againstPeer, medianOf, timeCheckOfCorrect } from '../measure';
import { timeQemu } from '../qemu';
import type { Row } from '../row';

const WORK = '`check` on a correct MIT-based kernel, whole process';

export const row: Row = {
  table: 'Speed',
  position: 2,
  async measure(bench) {
    const folder = bench.solutionFolder();
    const ms = await medianOf(11, () => timeQemu(bench), 2);
    const ours = await medianOf(5, () => timeCheckOfCorrect(folder, 1), 1);
    return [againstPeer(WORK, ours, { name: "QEMU, to MIT's prompt", ms }, 12)];
  },
};
