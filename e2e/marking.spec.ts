import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { sample } from '../core/check/testing/samples';
import { HANDOUT_POLICY } from '../core/policy/policy';
import { createStarter } from '../main/starter/starter';
import { FAULTY } from '../main/starter/testing/schedulers';
import { SOLUTION } from '../main/starter/testing/solution';
import { expect, inOneSitting, test, type Lab } from './app';
import { audit } from './audit';
import { captureWith, exportFromWindow } from './report/actions';

/** The handout's test cannot show this fault, so only the right run does. */
const [RULE, WRONG] = FAULTY['no turns in Q6'];

async function project(folder: string, scheduler: string) {
  await createStarter(folder);
  writeFileSync(join(folder, 'scheduler.c'), scheduler);
  return folder;
}

/** A student with a computer of their own. */
async function handIn(home: string, scheduler: string, verdict: string) {
  const folder = await project(join(home, 'lab'), scheduler);
  const files = { pdf: Buffer.of(), docx: Buffer.of() };
  await inOneSitting(home, async (lab) => {
    await lab.drop(folder);
    await expect(lab.verdict).toContainText(verdict);
    await lab.finishHandoutTest();
    await captureWith(lab, 'Capture');
    await lab.button('Report').click();
    for (const format of ['pdf', 'docx'] as const)
      files[format] = readFileSync(await exportFromWindow(lab, format));
  });
  return files;
}

/** As somebody with a zip tool and a text editor would. */
async function claimingToFollow(docx: Buffer) {
  const outer = await JSZip.loadAsync(docx);
  const [part] = outer.file(/^customXml\/item\d+\.xml$/);
  const xml = await part.async('string');
  const [data] = /<data>.*<\/data>/.exec(xml)!;
  const proof = await JSZip.loadAsync(Buffer.from(data.replace(/<.*?>/g, ''), 'base64'));
  const manifest = JSON.parse(await proof.file('proof.json')!.async('string'));
  expect(manifest.claim).toMatchObject({ outcome: 'broken', rule: RULE });
  const claim = { outcome: 'follows', rule: null, crashed: false };
  proof.file('proof.json', JSON.stringify({ ...manifest, claim }));
  const edited = await proof.generateAsync({ type: 'base64' });
  outer.file(part.name, xml.replace(data, `<data>${edited}</data>`));
  return outer.generateAsync({ type: 'nodebuffer' });
}

const rowOf = (lab: Lab, student: string) =>
  lab
    .region('Class')
    .getByRole('row')
    .filter({ has: lab.page.getByRole('rowheader', { name: student }) });

test('reports go from students’ windows through Canvas’s zip to the right marks @packaged', async ({
  home,
}) => {
  test.setTimeout(400_000);
  const right = await handIn(join(home, 'a'), SOLUTION, 'Every rule that was exercised holds');
  const wrong = await handIn(join(home, 'b'), WRONG, `The ${RULE} rule is broken`);
  const zip = new JSZip()
    .file('ash_101_9001_report.pdf', right.pdf)
    .file('birch_102_9002_report.docx', right.docx)
    .file('cedar_LATE_103_9003_report.pdf', wrong.pdf)
    .file('elm_104_9004_report.docx', wrong.docx)
    .file('fir_105_9005_report.docx', await claimingToFollow(wrong.docx));
  const [download, policy] = [join(home, 'submissions.zip'), join(home, 'course.json')];
  writeFileSync(download, await zip.generateAsync({ type: 'nodebuffer' }));
  writeFileSync(policy, JSON.stringify({ ...HANDOUT_POLICY, points: { boost: 3, [RULE]: 2 } }));

  await inOneSitting(join(home, 'marker'), async (lab) => {
    await lab.drop(policy);
    await lab.button('Set as the course’s policy').click();
    await lab.drop(download);
    await expect(lab.region('Class')).toContainText(
      '5 submissions: 2 follow the policy, 3 broken.',
    );
    for (const name of ['ash', 'birch'])
      await expect(rowOf(lab, name)).toContainText(/follows.*5 of 5/);
    for (const name of ['cedar', 'elm', 'fir'])
      await expect(rowOf(lab, name)).toContainText(new RegExp(`broken.*${RULE}3 of 5`));
    await expect(rowOf(lab, 'ash')).toContainText('the same scheduler as birch.');
    await expect(lab.page.getByText('The report’s claim differs')).toHaveCount(1);
    await expect(rowOf(lab, 'fir')).toContainText(`says “follows”, and its code gives “broken`);
    await audit(lab, 'class-of-reports');

    await lab.page.getByLabel('Filter').selectOption('late');
    await expect(lab.page.getByRole('rowheader')).toHaveText([/cedar.*103.*late/]);
    const [, title, line] = /test run “(.+?)”\. Line (\d+)/.exec(
      await rowOf(lab, 'cedar').innerText(),
    )!;
    await lab.button('report.pdf').click();
    await expect(lab.kernelMenu).toHaveText(`Test run: ${title}`);
    await expect(lab.page.locator('.line-numbers .cited')).toHaveText(line);
    await expect(lab.verdict).toContainText('The submission cedar_LATE_103_9003_report.pdf');
    await expect(lab.region('Submitted code')).toContainText('p->level < 5 && --p');
    await audit(lab, 'submission');

    await lab.button('Class').click();
    const opened = lab.app.evaluate(
      ({ shell }) =>
        new Promise<string>((done) => (shell.openPath = async (path) => (done(path), ''))),
    );
    await lab.button('Read the document').click();
    expect(readFileSync(await opened).equals(wrong.pdf)).toBe(true);

    const pages = join(home, 'pages');
    await lab.answerDialogs(pages);
    await lab.button('Write feedback…').click();
    await expect(lab.page.getByText('Wrote a page for each student')).toBeVisible();
    expect(readdirSync(pages)).toHaveLength(5);
    const page = readFileSync(join(pages, 'fir_105_feedback.html'), 'utf8');
    expect(page).toMatch(new RegExp(`Line ${line}[^]*<svg[^]*scheduler\\.c`));
    expect(page).not.toMatch(/cedar|elm_/);
  });
});

test('changed files are built over a base, and an error opens at its line', async ({ lab }) => {
  const base = await project(join(lab.home, 'base'), SOLUTION);
  const folder = join(lab.home, 'class');
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'ash_101_9001_scheduler-1.c'),
    SOLUTION.replace('join(p, 0);', 'oops'),
  );
  await lab.drop(folder);
  await expect(lab.region('Class')).toContainText('1 submission: 1 unreadable.');
  await expect(rowOf(lab, 'ash')).toContainText('--base');

  await lab.answerDialogs(base);
  await lab.button('Building').click();
  await lab.page.getByRole('menuitem', { name: /--base/ }).click();
  await expect(rowOf(lab, 'ash')).toContainText('does not build');
  await lab.button('scheduler-1.c').click();
  await expect(lab.page.locator('.line-shown')).toContainText('oops');
  await lab.button('Back to the table').click();
  await expect(rowOf(lab, 'ash')).toContainText('scheduler.c:12');
});

test('a check that is stopped keeps its rows, and says whose work is missing', async ({ lab }) => {
  const folder = join(lab.home, 'class');
  mkdirSync(folder);
  writeFileSync(join(folder, 'ash_101_9001_out.txt'), sample('good-default.txt'));
  for (let id = 102; id < 112; id++) await project(join(folder, `s${id}_${id}_9002_lab`), SOLUTION);
  await lab.drop(folder);
  await expect(rowOf(lab, 'ash')).toContainText('follows');
  await lab.button('Stop checking').click();
  await expect(lab.page.locator('.class-unchecked')).toContainText(/was not checked.*s111/);
  await expect(lab.page.locator('.class-unchecked')).not.toContainText('ash');
  await expect(rowOf(lab, 'ash')).toContainText('follows');
});
