import { PRINTED_LINES, printedReading } from '../../evidence/queue-readings';
import { JOB_NAME } from '../../evidence/steps';
import { dialectOf } from '../../log/dialect';
import { Between } from '../../log/read-log';
import { queueName } from '../../policy/policy';
import { IDLE_PID } from '../../run/events';
import type { Recording } from '../../run/recording';
import { exampleLine, printingOf, remarksOnText } from '../printing';
import type { Printing } from '../verdict';

/** A run's first lines show how a kernel prints. */
const LINES_STUDIED = 2000;

/** Sets the lines beside what really ran. */
export function comparePrinting({ printed, policy, schedule, lanes, origin }: Recording): Printing {
  const lines = printed.lines.slice(0, LINES_STUDIED);
  const ticks = printed.ticks.filter(({ pid }) => pid !== IDLE_PID);
  if (lines.length === 0) {
    const ran = ticks.filter(({ name }) => name === JOB_NAME).length > 1;
    return printingOf(
      false,
      ran ? [`Your kernel prints no line like ${exampleLine(policy)}.`] : [],
    );
  }
  const remarks = remarksOnText(
    lines,
    dialectOf(
      lines.map((it) => ({ ...it, line: it.number, between: Between.Nothing })),
      policy,
    ).tickMs,
    policy,
  );
  const told = printed.byTick();
  const paired = new Set(told.values());

  const stranger = lines.find(
    ({ pid, nearby, before }) => !nearby.has(pid) && before < printed.ticks.length,
  );
  if (stranger) {
    remarks.push(`Line ${stranger.number} names pid ${stranger.pid}, which did not run then.`);
  }
  const other = lines.find(
    ({ name, pid }) => name === JOB_NAME && schedule.nameOf(pid) !== JOB_NAME,
  );
  if (other && !stranger) {
    const { number, pid } = other;
    remarks.push(
      `Line ${number} calls pid ${pid} spin, but that process is ${schedule.nameOf(pid)}. The handout wants a line only for spin.`,
    );
  }

  // A line for each turn is enough, and the last turn may have been cut off.
  const turns = ticks.flatMap((tick, at) => (tick.pid === ticks[at - 1]?.pid ? [] : at));
  const silent = turns
    .slice(0, -1)
    .filter((start, turn) =>
      ticks
        .slice(start, turns[turn + 1])
        .every((tick) => tick.name === JOB_NAME && !told.has(tick)),
    );
  const [first] = silent.map((start) => ticks[start]);
  if (first && !stranger && silent.length > paired.size / 4) {
    remarks.push(
      `Some turns of spin print no line, such as that of pid ${first.pid} at tick ${first.tick - origin}.`,
    );
  }

  const printedQueues =
    lanes?.source.name === PRINTED_LINES
      ? []
      : (printedReading(printed, ticks, policy)?.queues ?? []);
  const wrong = ticks.find(
    (tick, at) =>
      (printedQueues[at] ?? null) !== null &&
      (lanes?.remembered.get(tick) ?? printedQueues[at]) !== printedQueues[at],
  );
  const line = wrong && told.get(wrong);
  if (wrong && line) {
    const real = queueName(policy, lanes?.remembered.get(wrong) ?? 1);
    remarks.push(
      `Line ${line.number} says ${line.label}, but pid ${line.pid} spent that tick in ${real}.`,
    );
  }
  return printingOf(true, remarks);
}

/** Whether the lines come before their ticks, which hides the first turn of a job that the shell starts. */
export function printsAhead({ printed }: Recording): boolean {
  const [first] = printed.byTick();
  return first !== undefined && printed.ticks[first[1].before] === first[0];
}
