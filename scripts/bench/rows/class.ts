import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { againstPeer, median, timeCheckOfCorrect } from '../measure';
import { Unavailable, type Row } from '../row';

const BUILDS = 6;
const RUNS = 3;

/** The first two cores that this process may use, as `taskset` numbers them. */
function twoCores(): number[] {
  if (spawnSync('taskset', ['--version']).error) throw new Unavailable('taskset is not installed');
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1];
  const cores = (list ?? '').split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return last > first ? [first, first + 1] : [first];
  });
  if (cores.length < 2) throw new Unavailable('this computer has one core');
  return cores.slice(0, 2);
}

export const row: Row = {
  table: 'Speed',
  position: 2,
  async measure(bench) {
    const cores = twoCores();
    const folder = join(bench.scratch, 'class');
    for (let student = 0; student < BUILDS; student++) {
      for (const name of ['kernel', 'fs.img']) {
        cpSync(join(bench.solutionFolder(), name), join(folder, `student ${student}`, name));
      }
    }
    const timeOn = (count: number): number =>
      timeCheckOfCorrect(folder, BUILDS, ['taskset', '-c', cores.slice(0, count).join(',')]);
    // They take turns, so that a slow spell of the host falls on both.
    const runs = Array.from({ length: RUNS }, () => ({ one: timeOn(1), two: timeOn(2) }));
    const work = `\`check\` on a class of ${BUILDS} builds, on two cores`;
    const peer = { name: 'On one core', ms: median(runs.map(({ one }) => one)) };
    return [againstPeer(work, median(runs.map(({ two }) => two)), peer, 0.6)];
  },
};
