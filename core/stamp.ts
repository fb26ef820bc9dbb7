import { shortHash, type Source } from './run/run-spec';

const ORIGINS: Record<Source['origin'], string> = {
  bundled: 'bundled kernel',
  exercise: 'bundled exercise kernel',
  own: 'own kernel',
  log: 'log, not a run',
};

export function describeSource(source: Source): string {
  return `${ORIGINS[source.origin]} ${shortHash(source)}`;
}

/** Local date and time with the zone's offset, as in "2026-03-01 14:05:09 UTC-05:00". */
export function stampTime(date: Date, minutesEastOfUtc = -date.getTimezoneOffset()): string {
  const local = new Date(date.getTime() + minutesEastOfUtc * 60_000).toISOString();
  const offset = new Date(Math.abs(minutesEastOfUtc) * 60_000).toISOString().slice(11, 16);
  const zone = minutesEastOfUtc === 0 ? '' : `${minutesEastOfUtc < 0 ? '-' : '+'}${offset}`;
  return `${local.slice(0, 10)} ${local.slice(11, 19)} UTC${zone}`;
}
