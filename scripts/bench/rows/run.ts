import { messageOf } from '../../../core/input-error';
import { assertHandoutSchedule } from '../../handout-schedule';
import { againstPeer, duration, medianOf, timeCli } from '../measure';
import { timeQemu } from '../qemu';
import { Unavailable, type Row } from '../row';

const WORK = "`mlfq-lab run`, the handout's test as a whole process";

export const row: Row = {
  table: 'Speed',
  position: 1,
  async measure(bench) {
    const ours = await medianOf(11, () => timeCli(['run'], assertHandoutSchedule), 2);
    try {
      const ms = await medianOf(11, () => timeQemu(bench), 2);
      return [againstPeer(WORK, ours, { name: "QEMU, to MIT's prompt", ms }, 2.5)];
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      return [{ work: WORK, ours: duration(ours), peer: `not measured: ${messageOf(error)}` }];
    }
  },
};
