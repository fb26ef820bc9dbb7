import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Happening } from '../run/events';
import { withinLimits } from '../run/history';
import { recordingOf } from '../run/testing/two-jobs';
import { TEXT_ON_PROCESS_COLOUR } from './colours';
import { BRIGHT_COLOURS, brightColour, mutedColour } from './palette';

const CONSOLE = '#0b0e13';
const range = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at);
const BRIGHT = range(BRIGHT_COLOURS).map(brightColour);
const MUTED = [...new Set(range(20).map(mutedColour))];

const spawn = (pid: number, name = 'spin'): Happening => ({ kind: 'spawn', pid, parent: 2, name });
const rename = (pid: number, name: string): Happening => ({ kind: 'rename', pid, name });
const exit = (pid: number): Happening => ({ kind: 'exit', pid });
const record = (...happenings: Happening[]) =>
  recordingOf(happenings.map((happening, at) => ({ ...happening, at })));

function xyz(colour: string) {
  const [r, g, b] = colour.match(/\w\w/g)!.map((hex) => {
    const value = parseInt(hex, 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  }) as [number, number, number];
  return [
    (0.4124 * r + 0.3576 * g + 0.1805 * b) / 0.9505,
    0.2126 * r + 0.7152 * g + 0.0722 * b,
    (0.0193 * r + 0.1192 * g + 0.9505 * b) / 1.089,
  ] as const;
}

const contrast = (light: string, dark: string) => (xyz(light)[1] + 0.05) / (xyz(dark)[1] + 0.05);

/** In CIELAB, which the palette does not use. About 2.3 can just be seen. */
function difference(one: string, other: string) {
  const [x, y, z] = range(3).map((at) => Math.cbrt(xyz(one)[at]!) - Math.cbrt(xyz(other)[at]!));
  return Math.hypot(116 * y!, 500 * (x! - y!), 200 * (y! - z!));
}

const leastDifference = (colours: string[], others = colours) =>
  Math.min(
    ...colours.flatMap((one, at) =>
      others.slice(others === colours ? at + 1 : 0).map((other) => difference(one, other)),
    ),
  );

describe('the palette', () => {
  it.each([TEXT_ON_PROCESS_COLOUR, CONSOLE])('has a contrast of 4.5 with %s', (dark) => {
    expect([...BRIGHT, ...MUTED].filter((colour) => !(contrast(colour, dark) >= 4.5))).toEqual([]);
  });

  it('keeps its colours apart', () => {
    expect([...BRIGHT, ...MUTED].join('')).toMatch(/^(#[0-9a-f]{6})+$/);
    expect(leastDifference(BRIGHT.slice(0, 12))).toBeGreaterThan(25);
    expect(leastDifference(BRIGHT)).toBeGreaterThan(8);
    expect(leastDifference(BRIGHT, MUTED)).toBeGreaterThan(15);
    expect(leastDifference(MUTED)).toBeGreaterThan(10);
  });
});

describe('a recording', () => {
  it('colours jobs in the order in which they become jobs, and mutes those who start them', () => {
    const recording = record(
      ...[spawn(2, 'sh'), spawn(3, ''), spawn(5, 'sh'), spawn(12, 'sh')],
      ...[rename(12, 'spin'), rename(5, 'spin'), spawn(19), rename(12, 'ls'), rename(5, 'sh')],
    );
    const colours = [12, 5, 19, 2, 3].map((pid) => recording.colourOf(pid));
    expect(colours).toEqual(['#f5b335', '#62bdf2', '#4fd1a5', mutedColour(2), mutedColour(3)]);
    expect(colours[3]).not.toBe(colours[4]);
  });

  it('uses every colour once, and then the one that has been free longest', () => {
    const recording = record(
      ...[spawn(3), spawn(4), exit(4), exit(3)],
      ...range(13, 5).map((pid) => spawn(pid)),
    );
    expect([3, 4, 5, 14, 15, 16, 17].map((pid) => recording.colourOf(pid))).toEqual(
      [0, 1, 2, 11, 1, 0, 12].map(brightColour),
    );
  });

  it('never gives two living jobs one colour, nor one job two', () => {
    const steps = fc.array(fc.nat(150), { maxLength: 400, size: 'max' });
    const property = fc.property(steps, (choices) => {
      const recording = record();
      const given = new Map<number, string>();
      const alive: number[] = [];
      choices.forEach((choice, at) => {
        const [leaver] = alive.splice(alive.length === BRIGHT_COLOURS ? 0 : choice, 1);
        if (leaver !== undefined) recording.add([{ ...exit(leaver), at }]);
        recording.add([{ ...spawn(at), at }]);
        expect(alive.map((pid) => given.get(pid))).not.toContain(recording.colourOf(at));
        given.set(at, recording.colourOf(at));
        alive.push(at);
      });
      expect([...given.keys()].map((pid) => recording.colourOf(pid))).toEqual([...given.values()]);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('shares colours only beyond 64 jobs, as a log may show', () => {
    const recording = record(...range(70).map((pid) => spawn(pid)), exit(69), spawn(70));
    expect(new Set(range(71).map((pid) => recording.colourOf(pid)))).toEqual(new Set(BRIGHT));
  });

  it('keeps the colour of a pid that comes again after a reboot in a log', () => {
    const recording = record(spawn(5), exit(5), spawn(5), ...range(12, 6).map((pid) => spawn(pid)));
    expect(range(13, 5).map((pid) => recording.colourOf(pid))).toEqual(BRIGHT.slice(0, 13));
  });

  it('keeps colours when it reads its lanes again, and when its start is dropped', () => {
    const recording = record({ kind: 'fields', names: ['level'] }, spawn(3), exit(3), spawn(4));
    const { schedule } = recording;
    recording.add(range(9, 4).map((at) => ({ kind: 'tick', tick: at, pid: 4, queue: null, at })));
    expect(recording.schedule).not.toBe(schedule);
    const kept = withinLimits(recording, { events: 8, consoleLength: 99, consoleLines: 99 });
    expect(kept.schedule.processes.has(3)).toBe(false);
    expect([recording.colourOf(4), kept.colourOf(4)]).toEqual(['#62bdf2', '#62bdf2']);
  });
});
