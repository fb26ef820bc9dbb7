import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HANDOUT_TEST } from '../../core/policy/policy';
import { NAMES } from '../../core/report/testing/samples';
import { commitAll, git, plainPng, writeFiles } from '../../main/report/testing/scratch';
import { expect, test } from '../app';
import { captureWith, exportFromCli, exportFromWindow, savedCaptures } from './actions';
import { PARTS, proofIn, readDocx, readPdf, sizeOf } from './documents';

const DESCRIPTION = 'We keep <b>six</b> lists & a "pointer".';
const GAPS = [/The code is yours, but the results are from a bundled kernel/, /Build it and run/];
const LONG_LINE = `cprintf(${Array.from({ length: 40 }, (_, index) => `a${index}`).join(', ')});`;

function studentFolder(home: string) {
  const folder = writeFiles(join(home, 'my xv6'), {
    'proc.c': 'void\nadmit(void)\n{\n  p->state = 1;\n}\n',
    'old.c': 'int gone;\n',
    Makefile: 'all:\n',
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
  await expect(lab.region('Checklist').getByRole('listitem')).toHaveText(GAPS);
  await expect(lab.region('Preview')).toContainText(DESCRIPTION);

  // Checked at every frame, since a fast export could fall between two of `expect`'s polls.
  const progress = page.waitForFunction(() =>
    document.querySelector('progress')?.checkVisibility(),
  );
  const pdfPath = await exportFromWindow(lab, 'pdf');
  await progress;
  await expect(page.locator('.toast')).toContainText('still warns about Code changes.');
  const docxPath = await exportFromWindow(lab, 'docx');
  const [pdf, docx] = [readPdf(pdfPath), await readDocx(docxPath)];
  const proof = await proofIn(pdfPath);
  expect(proof).toMatchObject({
    files: expect.arrayContaining(['Makefile', 'proc.c', 'spin.c']),
    runs: [{ name: 'The handout’s test', origin: 'bundled' }],
    claim: { outcome: 'follows' },
  });
  expect(await proofIn(docxPath)).toEqual(proof);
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
      `$ ${HANDOUT_TEST} $ Process spin 3 has consumed 100 ms in Q1 Process spin 4 has`,
    ]) {
      expect(text).toContain(expected);
    }
    expect(text).not.toContain('spin.asm');
  }

  // The command line makes the same report, while the window is open.
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  const { path, status, stderr } = exportFromCli(lab.home, 'cli.pdf');
  expect(status).toBe(0);
  expect(stderr.trim().split('\n').slice(2)).toEqual(GAPS.map((gap) => expect.stringMatching(gap)));
  expect(await proofIn(path)).toEqual(proof);
  expect(readPdf(path).pictures).toEqual(pictures);
  const undated = (text: string) => text.replace(/\d+ \w+ \d{4}/, '');
  expect(undated(readPdf(path).text)).toBe(undated(pdf.text));

  // What is cleared from Part 2 is still in the proof, until the sources are left out of that.
  const files = page.getByRole('group', { name: 'Files' });
  await files.getByRole('checkbox', { name: 'spin.c' }).uncheck();
  await expect(files).toContainText('Still in the proof');
  await page.getByLabel('Include my sources').uncheck();
  await expect(lab.region('Proof')).toContainText('will carry 1 run and the policy');
  await expect(files).not.toContainText('Still in the proof');
});

test('a student adds a photo, a note and a saved run, by keyboard where it counts', async ({
  lab,
}) => {
  const { page } = lab;
  const preview = lab.region('Preview');
  await lab.drop(join(__dirname, '../../core/saved-run/fixtures/version-1.mlfqrun'));
  await expect(lab.region('Stamp')).toContainText('recorded');
  await lab.button('Report').click();
  const run = page.getByRole('listitem', { name: 'Run 1' });
  await run.getByLabel('Name of the run').fill('One job');
  await run.getByRole('button', { name: 'Add text above' }).press('Enter');
  await page.keyboard.type('It **sinks**.');
  await expect(preview).toContainText(/Run 1: One job\s*It sinks.\s*From a saved run of/);
  await expect(preview.locator('strong')).toHaveText('sinks');
  await page.getByLabel('Markdown').uncheck();
  await expect(preview).toContainText('It **sinks**.');

  const jpeg = await lab.app.evaluate(
    ({ nativeImage }, png) => [...nativeImage.createFromBuffer(Buffer.from(png)).toJPEG(80)],
    [...plainPng(4000, 100)],
  );
  writeFiles(lab.home, { 'Our design.jpg': Buffer.from(jpeg), 'notes.png': 'no picture' });
  const add = lab.region('1. Implementation').getByRole('button', { name: 'Add a picture' });
  await lab.answerDialogs(join(lab.home, 'notes.png'));
  await add.press('Enter');
  await expect(page.getByRole('alert')).toContainText('notes.png is not a whole PNG, JPEG');
  await lab.answerDialogs(join(lab.home, 'Our design.jpg'));
  await add.press('Enter');
  await expect(preview).toContainText(/Figure 1. Our design.*2. Code changes/s);
  expect(savedCaptures(lab.home).map(sizeOf)).toEqual(['2000x50']);

  await run.getByRole('button', { name: 'More' }).press('ArrowUp');
  await page.keyboard.press('Enter');
  await expect(preview).not.toContainText('One job');
  await lab.button('Undo').click();
  await expect(preview).toContainText(/One job\s*It \*\*sinks/);
});

test('an export ends when its printer dies, and the next one works', async ({ lab }) => {
  await lab.button('Report').click();
  await lab.answerDialogs(join(lab.home, 'lost.pdf'));
  await lab.app.evaluate(({ app }) => {
    app.once('web-contents-created', (_, printer) => {
      printer.once('did-finish-load', () => printer.forcefullyCrashRenderer());
    });
  });
  await lab.button('Export PDF').click();
  await expect(lab.page.getByRole('alert')).toContainText(/stopped|failed/);
  await expect(lab.page.getByRole('progressbar')).toHaveCount(0);
  expect(readPdf(await exportFromWindow(lab, 'pdf')).text).toContain(PARTS[0]);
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
