import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { modelLog, type Fault } from '../../../core/check/testing/model';
import { HANDOUT_POLICY } from '../../../core/policy/policy';
import { duration, medianOf, timeCli, underMs } from '../measure';
import type { Row } from '../row';

const LOGS = 300;
const LINES = 100_000;
const MOST_GROWTH = 12;
const FAULTS: (Fault | undefined)[] = [undefined, 'never-boosts', undefined, 'skips-a-queue'];

function logOf(lines: number, jobs: number, fault?: Fault): string {
  const job = { length: lines / jobs };
  return modelLog({ policy: HANDOUT_POLICY, jobs: Array.from({ length: jobs }, () => job), fault });
}

function timeCheck(path: string, follows: number, status: number): Promise<number> {
  const verify = (stdout: string): void => {
    const found = stdout.split('"verdict":"follows"').length - 1;
    if (found !== follows) throw new Error(`${found} logs follow the policy, not ${follows}.`);
  };
  return medianOf(3, () => timeCli(['check', '--json', path], verify, { status }));
}

export const row: Row = {
  table: 'Tools',
  async measure({ scratch }) {
    const folder = join(scratch, 'class');
    mkdirSync(folder);
    for (let index = 0; index < LOGS; index++) {
      writeFileSync(join(folder, `${index}.txt`), logOf(120, 3, FAULTS[index % FAULTS.length]));
    }
    const timeLog = (lines: number): Promise<number> => {
      const path = join(scratch, `${lines}.txt`);
      writeFileSync(path, logOf(lines, 4));
      return timeCheck(path, 1, 0);
    };
    const many = await timeCheck(folder, LOGS / 2, 1);
    const long = await timeLog(LINES);
    const longer = await timeLog(10 * LINES);
    return [
      underMs(
        `\`check\` on ${LOGS} logs of 120 lines, half of them faulty, whole process`,
        many,
        3000,
      ),
      underMs('`check` on a correct log of 100,000 lines, whole process', long, 1000),
      {
        work: 'The same with 1,000,000 lines',
        ours: `${duration(longer)} (${(longer / long).toFixed(1)}×)`,
        target: { text: `at most ${MOST_GROWTH}×`, met: longer <= MOST_GROWTH * long },
      },
    ];
  },
};
