import { shortHash, type Source } from '../run/run-spec';

/** How a result reached the report. `unknown` is for what an earlier release stored. */
export const ORIGINS = ['live', 'unknown', 'saved', 'log', 'submission', 'bundled'] as const;
export type ResultOrigin = (typeof ORIGINS)[number];

/** A source alone does not say whether a kernel of one's own ran here, or its run came as a file. */
export function originOfSource({ origin }: Source): ResultOrigin {
  return ({ bundled: 'bundled', exercise: 'bundled', log: 'log', own: 'unknown' } as const)[origin];
}

/** A sentence to follow where a result came from, if Part 2's code may not be what gave it. */
export function ifNotLatest(origin: ResultOrigin, source: Source, latest: Source | null): string {
  const isOther = origin === 'live' && latest?.origin === 'own' && latest.hash !== source.hash;
  return isOther ? ` That is not their latest build, which is ${shortHash(latest)}.` : '';
}

/** To follow "From". */
export function describeOrigin(origin: ResultOrigin, source: Source): string {
  const what = describeKernel(origin, source);
  switch (origin) {
    case 'live':
      return `a live run of ${what}`;
    case 'saved':
      return `a saved run of ${what}, which was opened from a file and not run again`;
    case 'log':
      return `${what}, which is text that the app did not see being printed`;
    case 'unknown':
      return `${what}, with no record of whether the run was live or a saved one`;
    case 'submission':
    case 'bundled':
      return `a run of ${what}`;
  }
}

export function describeKernel(origin: ResultOrigin, source: Source): string {
  const { label } = source;
  const whose =
    origin === 'live' ? 'the authors’' : origin === 'submission' ? 'the submitted' : 'the';
  const what = {
    bundled: 'the kernel bundled with MLFQ Lab',
    exercise: 'an exercise kernel bundled with MLFQ Lab',
    own: `${whose} kernel “${label}”`,
    log: `the console log “${label}”`,
  };
  return `${what[source.origin]} (${shortHash(source)})`;
}
