import type { CaptureLabel } from './capture-label';
import type { Draft, ReportRun } from './draft';

/** A picture in the captures folder. */
export interface CaptureFile {
  file: string;
  width: number;
  height: number;
  /** `null` for a picture that was put there by hand. */
  label: CaptureLabel | null;
}

type Entry = Draft['figures'][number];
export type Capture = CaptureFile & Extract<Entry, { kind: 'picture' }>;
export type RunFigure = ReportRun & Extract<Entry, { kind: 'run' }>;
/** A picture or a run, with what the user wrote and chose for it. */
export type Figure = Capture | RunFigure;
export type FigurePart = 'implementation' | 'results';

const UNTOUCHED = { caption: '', text: '', included: true };

/**
 * The folder and `runs` decide which figures exist, and the entries how they are used. Those with
 * no entry come last, in the order in which they were made.
 */
export function arrangeFigures(
  entries: Entry[],
  files: CaptureFile[],
  runs: ReportRun[],
): Figure[] {
  const fresh: Figure[] = files.map((file) => ({ ...file, ...UNTOUCHED, kind: 'picture' }));
  for (const run of runs.toSorted((a, b) => (a.takenAt ?? 0) - (b.takenAt ?? 0))) {
    const later = fresh.findIndex(
      (it) => it.kind === 'picture' && (it.label?.takenAt ?? 0) > (run.takenAt ?? Infinity),
    );
    const figure = { ...run, ...UNTOUCHED, withMetrics: true, withConsole: true };
    fresh.splice(later < 0 ? fresh.length : later, 0, { ...figure, kind: 'run' });
  }
  const unlisted = new Map(fresh.map((figure) => [keyOf(figure), figure]));
  const listed = entries.flatMap((entry) => {
    const figure = unlisted.get(keyOf(entry));
    unlisted.delete(keyOf(entry));
    return figure ? [{ ...figure, ...entry } as Figure] : [];
  });
  return [...listed, ...unlisted.values()];
}

/** A run's id never ends in `.png`, so no two figures share a key. */
export function keyOf(entry: Entry): string {
  return entry.kind === 'picture' ? entry.file : entry.id;
}

export function toEntries(figures: Figure[]): Entry[] {
  return figures.map((figure) => {
    const { caption, text, included } = figure;
    if (figure.kind === 'picture')
      return { kind: 'picture', file: figure.file, caption, text, included };
    const { id, withMetrics, withConsole } = figure;
    return { kind: 'run', id, caption, text, included, withMetrics, withConsole };
  });
}

export function partOf(figure: Figure): FigurePart {
  return (figure.kind === 'picture' && figure.label?.addedTo) || 'results';
}

/** What stands in for a caption, or a run's name, until the user types one. */
export function defaultCaption(figure: Figure): string {
  return figure.kind === 'run' ? figure.title : figure.label?.subject || figure.file;
}

export function captionOf(figure: Figure): string {
  return figure.caption.trim() || defaultCaption(figure);
}

export function shownRuns(figures: Figure[]): RunFigure[] {
  return figures.filter((figure) => figure.kind === 'run').filter(({ included }) => included);
}

/** For each figure, the run under whose heading it goes: its own, or the one that it shows and adjoins. */
export function runsAround(figures: Figure[]): (RunFigure | null)[] {
  const around = figures.map((figure) => (figure.kind === 'run' ? figure : null));
  figures.forEach((run, at) => {
    if (run.kind !== 'run') return;
    const showsIt = (it?: Figure): boolean =>
      it?.kind === 'picture' && it.label?.run === run.events;
    for (const step of [-1, 1])
      for (let next = at + step; showsIt(figures[next]); next += step) around[next] = run;
  });
  return around;
}
