/** One line of the printed table. */
export interface Result {
  work: string;
  /** Our figure, with its unit. */
  ours: string;
  /** What it is compared with in the same run, by name and figure. */
  peer?: string;
  target?: { text: string; met: boolean };
}

/** Each module in `rows/` exports one of these as `row`. Its file name selects it. */
export interface Row {
  /** Tables are printed in this order, and rows within one by `position`, then by name. */
  table: 'Speed' | 'Endurance' | 'Tools';
  position?: number;
  /** Throws if a run's output is wrong, so that a wrong run is never given a time. */
  measure(bench: Bench): Promise<Result[]>;
}

export interface Bench {
  /** An empty folder, which is removed after the row. */
  scratch: string;
  /** The folder of MIT's built xv6. Throws `Unavailable` if the user named none. */
  mitFolder(): string;
  /** The folder of a built solution to the handout, on MIT's xv6. Throws likewise. */
  solutionFolder(): string;
  /** The packaged app's program, built at the first call. */
  app(): Promise<string>;
}

/** A row that cannot be measured here. The message says what is absent. */
export class Unavailable extends Error {}
