import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { NAMES } from '../../core/report/testing/samples';
import { commitAll, git, writeFiles } from '../../main/report/testing/scratch';
import { expect, test } from '../app';
import { captureWith, exportFromCli, exportFromWindow, savedCaptures } from './actions';
import { PARTS, readDocx, readPdf, sizeOf } from './documents';

const DESCRIPTION = 'We keep <b>six</b> lists & a "pointer".';
const BUNDLED_RESULTS = /The code is yours, but the results are from a bundled kernel/;
const LONG_LINE = `cprintf(${Array.from({ length: 40 }, (_, index) => `a${index}`).join(', ')});`;

function studentFolder(home: string) {
  const folder = writeFiles(join(home, 'my xv6'), {
    'proc.c': 'void\nadmit(void)\n{\n  p->state = 1;\n}\n',
    'old.c': 'int gone;\n',
  });
  git(folder, 'init');
  commitAll(folder, 'As given');
  rmSync(join(folder, 'old.c'));
  return writeFiles(folder, {
    'proc.c': `void\r\nadmit(void)\r\n{\r\n  p->queue = a != b && c;\r\n  ${LONG_LINE}\r\n}\r\n`,
    'spin.c': 'int turns;\n',
    'spin.asm': 'a listing',
  });
}

test('a student goes from launch to a PDF and a DOCX @packaged', async ({ lab }) => {
  const { page } = lab;
  await lab.finishHandoutTest();
  await captureWith(lab, 'Capture');
  await captureWith(lab, 'Capture the whole run');
  await lab.button('Report').click();
  await expect(lab.region('Preview')).toContainText('kernel/sched/mlfq.c (bundled)');
  await expect(lab.region('Checklist')).toContainText('The description is not written.');

  await page.getByLabel('Description').fill(DESCRIPTION);
  await page.getByLabel('Code to show').selectOption('git');
  await lab.answerDialogs(studentFolder(lab.home));
  await lab.button('My folder…').click();
  await expect(page.getByRole('group', { name: 'Files' }).getByRole('checkbox')).toHaveCount(3);
  await page.getByLabel('Caption').first().fill('The end of the run');
  await page.getByLabel('Discussion').fill('The boost comes before Q6.');
  for (const [index, name] of NAMES.entries()) {
    if (index > 0) await lab.button('Add a member').click();
    await page.getByLabel(`Name of member ${index + 1}`).fill(name);
    await page.getByLabel(`Contribution of member ${index + 1}`).fill(`Wrote part ${index + 1}.`);
  }
  await page.getByLabel('Paper').selectOption('letter');
  await expect(lab.region('Checklist').getByRole('listitem')).toHaveText([BUNDLED_RESULTS]);
  await expect(lab.region('Preview')).toContainText(DESCRIPTION);

  // Checked at every frame, since a fast export could fall between two of `expect`'s polls.
  const progress = page.waitForFunction(() =>
    document.querySelector('progress')?.checkVisibility(),
  );
  const pdf = readPdf(await exportFromWindow(lab, 'pdf'));
  await progress;
  const docx = await readDocx(await exportFromWindow(lab, 'docx'));
  const pictures = savedCaptures(lab.home).map(sizeOf);
  expect(pictures).toHaveLength(4);
  expect(pdf.pictures).toEqual(pictures);
  expect(docx.pictures).toEqual(expect.arrayContaining(pictures));
  expect(pdf.info).toMatch(/612 x 792 pts/);
  expect(pdf.text).toMatch(/Page 1 of (\d+).*Page \1 of \1/);
  for (const { text } of [pdf, docx]) {
    expect(text).toMatch(new RegExp(PARTS.join('.*')));
    for (const expected of [
      ...[DESCRIPTION, ...NAMES, 'Wrote part 4.', 'The boost comes before Q6.'],
      ...['4 − p->state = 1;', '4 + p->queue = a != b && c;', `5 + ${LONG_LINE}`],
      ...['spin.c (new file', '1 + int turns;', 'old.c (deleted file', '1 − int gone;'],
      ...['Figure 2. The end of the run', 'Turnaround', 'spin 5', 'demotion follows'],
    ]) {
      expect(text).toContain(expected);
    }
    expect(text).not.toContain('spin.asm');
  }

  // The command line makes the same report, while the window is open.
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  const { path, status, stderr } = exportFromCli(lab.home, 'cli.pdf');
  expect(status).toBe(0);
  expect(stderr.trim().split('\n').slice(1)).toEqual([expect.stringMatching(BUNDLED_RESULTS)]);
  expect(readPdf(path).pictures).toEqual(pictures);
  const undated = (text: string) => text.replace(/\d+ \w+ \d{4}/, '');
  expect(undated(readPdf(path).text)).toBe(undated(pdf.text));
});

test('with nothing saved, the command line exports four parts and lists the gaps', async ({
  home,
}) => {
  const [pdf, docx] = [exportFromCli(home, 'a.pdf'), exportFromCli(home, 'a.docx')];
  for (const { status, stderr } of [pdf, docx]) {
    expect(status).toBe(0);
    expect(stderr).toMatch(/Implementation: .*Code changes: .*Test results: .*Contributions: /s);
  }
  expect(readPdf(pdf.path).info).toContain('(A4)');
  for (const { text } of [readPdf(pdf.path), await readDocx(docx.path)]) {
    expect(text).toMatch(new RegExp(PARTS.join('.*')));
  }
});

test('the command line refuses a damaged draft, and leaves it alone', ({ home }) => {
  writeFiles(home, { 'report.json': '{ "format": "mlfq' });
  const { path, status, stderr } = exportFromCli(home, 'a.docx');
  expect(status).toBe(2);
  expect(stderr).toMatch(/^The saved report .*report.json is damaged.*\n$/);
  expect(existsSync(path)).toBe(false);
  expect(readFileSync(join(home, 'report.json'), 'utf8')).toBe('{ "format": "mlfq');
});
