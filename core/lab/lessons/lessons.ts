import { gaming } from './gaming';
import { handoutTest } from './handout-test';
import { interactive } from './interactive';
import type { Lesson } from './lesson';
import { reachingTheBottom } from './reaching-the-bottom';
import { roundRobin } from './round-robin';
import { starvation } from './starvation';

/** In teaching order. */
export const LESSONS: readonly [Lesson, ...Lesson[]] = [
  handoutTest,
  reachingTheBottom,
  starvation,
  interactive,
  gaming,
  roundRobin,
];
