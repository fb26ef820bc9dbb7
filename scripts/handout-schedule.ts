import assert from 'node:assert/strict';
import { tickLinesOf, WORKED_EXAMPLE } from '../core/run/testing/handout-example';

export function assertHandoutSchedule(consoleText: string): void {
  assert.equal(tickLinesOf(consoleText), WORKED_EXAMPLE, "The handout's schedule is wrong.");
}
