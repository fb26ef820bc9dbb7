import { queueName } from '../../core/policy/policy';
import type { Recording } from '../../core/run/recording';
import { processLabel } from '../../core/schedule/explain';
import type { ChargedTick } from '../../core/schedule/schedule';
import type { Pair } from '../lab/compare/sides';
import type { LabelledRun } from '../lab/RunStack';

type Side = Omit<LabelledRun, 'label'>;

export interface BranchComparison {
  runs: Pair<LabelledRun>;
  /** The first tick that went to another process or queue, counted from each run's first command. */
  marked?: Pair<number>;
  summary: string;
}

/** Both are one kernel from one boot, so unlike in the Lab their ticks and pids can be compared. */
export function compareBranch(
  first: Side,
  second: Side,
  { at, line }: { at: number; line: string },
): BranchComparison {
  const [a, b] = [first.recording, second.recording];
  const runs: Pair<LabelledRun> = [
    { ...first, label: 'The first run' },
    { ...second, label: `With “${line}”` },
  ];
  const lost = a.commands.find(
    (it) => it.line.trim() && !b.commands.some(({ at, line }) => at === it.at && line === it.line),
  );
  const instead = lost ? `, and not “${lost.line}”` : '';
  const typed = `After tick ${Math.max(0, Math.floor(at) - a.origin)}, B got “${line}”${instead}.`;
  const failed = b.failure ? ` B failed. ${b.failure.message}` : '';
  const [left, right] = [chargesOf(a), chargesOf(b)];
  const shownByBoth = Math.min(a.schedule.end, b.schedule.end);
  const tick = [...left.keys(), ...right.keys()]
    .filter((it) => it > at && it <= shownByBoth)
    .sort((x, y) => x - y)
    .find((it) => !isSame(left.get(it), right.get(it)));
  if (tick === undefined) {
    const agreed =
      'Every tick that both runs show went to the same process, in the same queue. A line waits while the shell is busy with a command that has no &.';
    return { runs, summary: `${typed} ${agreed}${failed}` };
  }
  const parting = `The runs part at tick ${tick - a.origin}: A ran ${describe(left.get(tick), a)}, and B ran ${describe(right.get(tick), b)}.`;
  return {
    runs,
    marked: [tick - a.origin, tick - b.origin],
    summary: `${typed} ${parting}${failed}`,
  };
}

function chargesOf({ schedule }: Recording): Map<number, ChargedTick> {
  return new Map(schedule.ticks.map((charged) => [charged.tick, charged]));
}

function isSame(a: ChargedTick | undefined, b: ChargedTick | undefined): boolean {
  return a?.pid === b?.pid && a?.queue === b?.queue;
}

function describe(charged: ChargedTick | undefined, { policy }: Recording): string {
  if (!charged) return 'nothing';
  const place = charged.queue === null ? '' : ` in ${queueName(policy, charged.queue)}`;
  return processLabel(charged) + place;
}
