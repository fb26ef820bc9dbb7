import { buildStandIn } from './stand-ins/build';
import { FAULTY } from './stand-ins/faulty';
import { PLANTED } from './stand-ins/planted';
import { READINGS } from './stand-ins/readings';
import { SHAPES } from './stand-ins/shapes';
import type { StandIn } from './stand-ins/stand-in';

export type { StandIn };

/** Kernels of our own that look like students'. Each truth was worked out from the code alone. */
export const STAND_INS = { ...SHAPES, ...READINGS, ...FAULTY, ...PLANTED };

export type StandInName = keyof typeof STAND_INS;

export const STAND_IN_NAMES = Object.keys(STAND_INS) as StandInName[];

/** A folder with `kernel` and `fs.img`, built on first use. Tests must not change it. */
export function standIn(name: StandInName): string {
  return buildStandIn(name, STAND_INS[name].recipe);
}
