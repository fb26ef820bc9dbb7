import { expect, it } from 'vitest';
import { measure } from './metrics';
import { metricsCsv, metricsTable, queueTable } from './table';
import { runOf, WORKED_EVENTS } from './testing/runs';

const metrics = measure(runOf(WORKED_EVENTS));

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
  expect(editor).toBe('editor,4,50,50,275,150,100,100,75,12,0,,2,75,150,0,0,0,0,0,0,0,0,0,0');
});

it('keeps a process name from becoming a spreadsheet formula', () => {
  const run = runOf([{ kind: 'spawn', at: 0, pid: 3, parent: 2, name: '=1+1' }]);
  expect(metricsCsv(measure(run))).toContain("'=1+1");
});
