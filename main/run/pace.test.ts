import { expect, test } from 'vitest';
import { Pace } from './pace';

function paceAt(speed: 0.1 | 1 | 'max') {
  const wall = { now: 5000 };
  const pace = new Pace(100, () => wall.now);
  pace.restart(12, speed);
  return { wall, pace };
}

test('a tick takes the length that the policy gives it, divided by the speed', () => {
  expect(paceAt(1).pace.msUntil(13)).toBe(100);
  expect(paceAt(0.1).pace.msUntil(13)).toBe(1000);
  expect(paceAt('max').pace.msUntil(1e9)).toBe(0);
});

test('a short delay is made up', () => {
  const { wall, pace } = paceAt(1);
  wall.now += 350;
  expect([pace.msUntil(13), pace.msUntil(16)]).toEqual([-250, 50]);
});

test('after the host has slept, the machine goes on at its pace and does not race', () => {
  const { wall, pace } = paceAt(1);
  wall.now += 3_600_000;
  expect(pace.msUntil(13)).toBeLessThan(0);
  expect(pace.msUntil(14)).toBe(100);
});
