import { expect, it } from 'vitest';
import { measure } from './metrics';
import { metricsCsv, metricsNote, metricsTable, queueTable } from './table';
import { runOf, WORKED_EVENTS } from './testing/runs';

const metrics = measure(runOf(WORKED_EVENTS));
const wholeTicks = measure(runOf(WORKED_EVENTS), 'ticks');

it('prints milliseconds, with a dash for what did not happen', () => {
  expect(metricsTable(metrics, ['turnaround', 'share', 'lastTick'])).toEqual({
    header: ['Process', 'Turnaround (ms)', 'CPU share (%)', 'Last tick'],
    rows: [
      ['spin 3', '625', '88.0', '6'],
      ['editor 4', '275', '12.0', '–'],
      ['Average', '450', '50.0', '6'],
    ],
  });
  expect(queueTable(metrics).rows[0]).toEqual(['spin 3', '75', '150', '275', '50', '0', '0']);
});

it('has no average of nothing', () => {
  expect(metricsTable(measure(runOf([]))).rows).toEqual([]);
});

it('exports every figure, and leaves unknown ones empty', () => {
  const [header, , editor] = metricsCsv(metrics).split(/\r?\n/);
  expect(header).toContain('Process,PID,Arrival (ms),Response (ms),Turnaround (ms),Waiting (ms)');
  expect(editor).toBe(
    `editor,4,50,50,275,150,100,100,75,12,0,,2,75,150,0,0,0,0,0,0,0,0,0,0,0${','.repeat(20)}`,
  );
});

it('exports the whole-tick figures after the exact ones, whichever are shown', () => {
  const [header, spin] = metricsCsv(metrics)
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const first = header!.indexOf('Waiting in Q6 (ms)') + 1;
  expect(header!.slice(first).every((heading) => heading.startsWith('Whole-tick '))).toBe(true);
  expect(spin![header!.indexOf('Turnaround (ms)')]).toBe('625');
  expect(spin![header!.indexOf('Whole-tick turnaround (ms)')]).toBe('600');
  expect(spin![header!.indexOf('Whole-tick running in Q3 (ms)')]).toBe('300');
  expect(metricsCsv(wholeTicks)).toBe(metricsCsv(metrics));
});

it('says how the figures were counted, and who has only exact ones', () => {
  expect(metricsNote(wholeTicks)).toMatch(/whole ticks.* editor 4, so it has only exact times/);
  expect(metricsNote(metrics)).toMatch(/^Exact times/);
  expect(metricsNote(metrics)).not.toContain('editor');
  expect(queueTable(wholeTicks).rows.slice(0, 2)).toEqual([
    ['spin 3', '100', '200', '300', '0', '0', '0'],
    ['editor 4', '–', '–', '–', '–', '–', '–'],
  ]);
});

it('keeps a process name from becoming a spreadsheet formula', () => {
  const run = runOf([{ kind: 'spawn', at: 0, pid: 3, parent: 2, name: '=1+1' }]);
  expect(metricsCsv(measure(run))).toContain("'=1+1");
});
