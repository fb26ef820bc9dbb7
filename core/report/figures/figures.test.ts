import { describe, expect, it } from 'vitest';
import { checkRecording } from '../../check/check-recording';
import { logRecording } from '../../check/solver/log-recording';
import { logOf } from '../../check/testing/samples';
import { HANDOUT_POLICY } from '../../policy/policy';
import { makePolicy } from '../../policy/policy-file';
import { runSummarySchema, type RunSummary } from '../run-summary';
import { summariseRun } from '../summarise';
import { runOf } from '../testing/samples';
import { drawPolicy } from './policy-diagram';
import { drawTimeline } from './timeline';
import { MAX_ROWS, wrapAtBoosts } from './timeline-rows';

const labels = (svg: string) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map((match) => match[1]);
const rowsOf = (items: string) =>
  wrapAtBoosts(runOf(items, 0)).rows.map(({ start, end }) => `${start}-${end}`);

describe('the policy diagram', () => {
  it("shows the handout's six queues, five demotions and boost", () => {
    const shown = labels(drawPolicy(HANDOUT_POLICY).svg);
    expect(shown.filter((text) => /^Q\d$/.test(text!))).toEqual(HANDOUT_POLICY.names);
    expect(shown.filter((text) => text === 'quantum used up')).toHaveLength(5);
    expect(shown).toEqual(expect.arrayContaining(['quantum 600 ms (6 ticks)', 'every 1200 ms:']));
  });

  it('follows another policy', () => {
    const policy = makePolicy({
      tickMs: 10,
      quantaMs: [10, 90],
      boostMs: null,
      names: ['FQ', 'EQ'],
    });
    const shown = labels(drawPolicy(policy).svg);
    expect(shown).toEqual(expect.arrayContaining(['FQ', 'EQ', 'quantum 90 ms (9 ticks)']));
    expect(shown).not.toContain('Boost');
    expect(shown).not.toContain('Promotion');
  });

  it('shows a promotion beside the boost, and says it in words', () => {
    const { svg, description } = drawPolicy({
      ...HANDOUT_POLICY,
      promoteAfter: 2,
      promoteTimes: 3,
    });
    const expected = ['Boost', 'Promotion', 'after 2 quanta,', 'at most 3 times'];
    expect(labels(svg)).toEqual(expect.arrayContaining(expected));
    expect(description).toContain('goes back to Q1 after 2 quanta in Q6, at most 3 times.');
  });

  it('shows no promotion out of the only queue', () => {
    const policy = makePolicy({ tickMs: 10, quantaMs: [10], boostMs: null, promoteAfter: 1 });
    expect(drawPolicy(policy).svg).not.toMatch(/Promotion|goes back/);
  });
});

describe('the timeline', () => {
  const period = (ticks: number) => `${'A1 '.repeat(ticks)}| `;

  it.each([
    ['at each boost', period(3) + period(12) + period(12) + 'A1 A2', '0-3 3-15 15-27 27-29'],
    ['no last sliver onto a row of its own', period(12) + period(12) + 'A1', '0-12 12-25'],
    ['after several short periods', period(5).repeat(5), '0-10 10-20 20-25'],
    ['at its full width with no boost', 'A1 '.repeat(80), '0-36 36-72 72-80'],
    ['within a long period, and at its end', period(40) + period(40), '0-36 36-40 40-76 76-80'],
    ['past idle time', `${period(12)}${'. '.repeat(100)} A1`, '0-12 112-113'],
  ])('wraps %s', (_, items, expected) => {
    expect(rowsOf(items).join(' ')).toBe(expected);
  });

  it('tells processes apart without colour', () => {
    const [, row] = drawTimeline(runOf('A1 B1 C1 A2 A2')).drawings;
    const bold = [...row!.svg.matchAll(/font-weight="700">(\d+)</g)].map((match) => match[1]);
    expect(bold).toEqual(['5', '6', '7', '5']);
    expect(row!.description).toBe('Ticks 12 to 17: 5 in Q1, 6 in Q1, 7 in Q1, 5 in Q2.');
  });

  const fillsOf = (run: RunSummary) =>
    drawTimeline(run).drawings.map(({ svg }) => [
      ...new Set(svg.match(/#\w{6}(?=" stroke="#11151c")/g)),
    ]);

  it('has the colours of the window, in the legend and in the bars', () => {
    const recording = logRecording(logOf('H1 A1 H2 H2 A2 A2'), HANDOUT_POLICY, 'log', '');
    const colours = [19, 5].map((pid) => recording.colourOf(pid));
    const run = summariseRun(recording, checkRecording(recording))!;
    expect(fillsOf(runSummarySchema.parse(run))).toEqual([colours, colours]);
  });

  it('colours by pid a run that was stored without colours', () => {
    expect(fillsOf(runOf('A1 B1'))[1]).toEqual(['#4fd1a5', '#f29ccb']);
  });

  it('says so when a run is too long to draw whole', () => {
    const { drawings, caption } = drawTimeline(runOf(period(12).repeat(40), 0));
    expect(drawings).toHaveLength(1 + MAX_ROWS);
    expect(caption).toContain('Drawn to tick 360 of 480.');
    expect(drawTimeline(runOf(period(12))).caption).not.toContain('Drawn to');
  });
});
