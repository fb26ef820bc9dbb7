import { StepReader, type Step } from '../../evidence/steps';
import type { Policy } from '../../policy/policy';
import type { RunEvent } from '../../run/events';
import { BoostOrders, READINGS, type Reading } from '../readings';
import { RULES, type Rule } from '../verdict';
import { diagnose, type Case, type Diagnosis } from './diagnose';
import { Follower } from './follower';
import type { Mark } from './marks';
import { rulesOf } from './spots';
import type { World } from './world';

/** A fault is explained from this many steps before it, or up to twice as many, to as many after. */
const STEPS_STUDIED = 400;

/** The judgement of a run whose switches are seen. It goes on from where it last stopped. */
export class Watch {
  private readonly reader: StepReader;
  private readonly strict: Follower;
  /** While this one lasts, the run fits a kernel that moves nobody up. */
  private readonly unboosted: Follower;
  private checkpoints: [Follower, Follower];
  private read = 0;
  private diagnosed: { end: number; claims: Case['claims']; diagnosis: Diagnosis } | null = null;

  /** `events` may grow. */
  constructor(
    private readonly events: readonly RunEvent[],
    private readonly policy: Policy,
    reportsQueues: boolean,
  ) {
    const rules = rulesOf(policy);
    this.reader = new StepReader(reportsQueues);
    this.strict = new Follower(rules);
    this.unboosted = new Follower({ ...rules, period: [Infinity, Infinity], promotions: 0 });
    this.checkpoints = [this.strict.branch(), this.strict.branch()];
  }

  get steps(): readonly Step[] {
    for (; this.read < this.events.length; this.read++) {
      this.reader.add(this.events[this.read] as RunEvent);
    }
    return this.reader.steps;
  }

  get follower(): Follower {
    const { steps, strict } = this;
    while (strict.position < steps.length && !strict.fault) {
      const next = this.checkpoints[1].position + STEPS_STUDIED;
      strict.follow(steps, Math.min(next, steps.length));
      if (strict.position === next) this.checkpoints = [this.checkpoints[1], strict.branch()];
    }
    return strict;
  }

  /** Null while no rule is broken. */
  diagnosis({
    nameOf,
    claims,
    known,
  }: Pick<Case, 'nameOf' | 'claims' | 'known'>): Diagnosis | null {
    const { steps, policy, diagnosed } = this;
    const { fault } = this.follower;
    if (!fault) return null;
    const end = Math.min(steps.length, fault.position + STEPS_STUDIED);
    if (diagnosed?.end === end && diagnosed.claims === claims) return diagnosed.diagnosis;
    const [start] = this.checkpoints;
    const diagnosis = diagnose({ policy, steps, start, end, fault, claims, nameOf, known });
    this.diagnosed = { end, claims, diagnosis };
    return diagnosis;
  }

  rulesShown(marks: ReadonlySet<Mark>): Set<Rule> {
    const shown = new Set(RULES.filter((rule) => marks.has(rule)));
    const { quantaMs, boostMs, promoteAfter } = this.policy;
    if (quantaMs.every((_, level) => marks.has(level))) shown.add('queues');
    // With equal quanta, a demotion shows only in who is passed over.
    if (shown.has('priority') && shown.has('quantum') && new Set(quantaMs).size === 1)
      shown.add('demotion');
    if (!shown.has('demotion') && quantaMs.length > 1) shown.delete('entry');
    const movesUp = boostMs !== null || promoteAfter !== undefined;
    if (movesUp && !this.follower.fault && this.unboosted.follow(this.steps).fault)
      shown.add('boost');
    return shown;
  }

  /** Which of the readings that the handout allows the kernel takes. It must have broken no rule. */
  readings(boostShown: boolean): string[] {
    const { worlds, marks, likeliest } = this.follower;
    const readings = (Object.keys(READINGS) as Reading[]).filter(
      (reading) => marks.has(reading) && !RULES.includes(reading as Rule),
    );
    if (!boostShown || this.policy.boostMs === null) return readings.map((it) => READINGS[it]);
    const timings = [...new Set(worlds.map(({ timing }) => timing))];
    const either = timings.includes('cuts') ? 'between-quanta' : 'waits-somehow';
    readings.unshift(timings.length === 1 ? likeliest.timing : either);
    if (worlds.every(({ liftsSleepers }) => liftsSleepers === false))
      readings.unshift('leaves-sleepers');
    const orders = marks.has('before-charge') ? [] : this.boostOrders(likeliest);
    return [...readings.map((it) => READINGS[it]), ...orders];
  }

  private boostOrders({ history }: World): string[] {
    const orders = new BoostOrders();
    const picks = this.steps.slice(0, STEPS_STUDIED).filter((step) => step.kind === 'pick');
    for (const past of history.slice(0, STEPS_STUDIED)) {
      if (past.kind !== 'boost' || !past.order) continue;
      const pids = picks.flatMap(({ pid, index }) => (index >= past.index ? pid : []));
      const round = pids.filter((pid, at) => pid !== pids[at - 1]).slice(0, past.order.length);
      if (new Set(round).size === round.length) orders.add(past.order, round);
    }
    return orders.readings;
  }
}
