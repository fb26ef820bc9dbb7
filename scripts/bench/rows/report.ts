import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { PNG } from 'pngjs';
import { checkRecording } from '../../../core/check/check-recording';
import { HANDOUT_POLICY, HANDOUT_TEST } from '../../../core/policy/policy';
import { EMPTY_DRAFT, type ReportRun } from '../../../core/report/draft';
import { formatDraft } from '../../../core/report/draft-format';
import { FORMATS } from '../../../core/report/exporting';
import { summariseConsole, summariseRun } from '../../../core/report/summarise';
import { formatSavedRun } from '../../../core/saved-run/saved-run';
import { RunFolder } from '../../../main/report/run-folder';
import { runScript } from '../../../main/run/run-script';
import { ROOT } from '../../script';
import { timeCli, underMs } from '../measure';
import type { Result, Row } from '../row';

const CAPTURES = 30;
const FILES = 10;
const CHANGED_PER_FILE = 200;

export const row: Row = {
  table: 'Tools',
  async measure({ scratch }) {
    await prepare(scratch);
    const results: Result[] = [];
    for (const format of FORMATS) {
      const out = join(scratch, `report.${format}`);
      const ms = timeCli(['report', '--out', out], () => {}, { env: { MLFQ_LAB_HOME: scratch } });
      await (format === 'pdf' ? checkPdf : checkDocx)(readFileSync(out));
      const work = `\`mlfq-lab report\` to ${format.toUpperCase()}, 30 captures, 2,000 changed lines and the proof, one whole process`;
      results.push(underMs(work, ms, 10_000));
    }
    return results;
  },
};

async function prepare(home: string): Promise<void> {
  const [folder, original] = [join(home, 'mine'), join(home, 'original')];
  for (const path of [folder, original, join(home, 'captures')]) mkdirSync(path);
  for (let file = 0; file < FILES; file++) {
    writeFileSync(join(original, `file${file}.c`), sourceFile(false));
    writeFileSync(join(folder, `file${file}.c`), sourceFile(true));
  }
  for (const path of [folder, original]) writeFileSync(join(path, 'Makefile'), 'all:\n');
  // A real screenshot, with one pixel changed so that no two captures can be stored as one.
  const screenshot = PNG.sync.read(readFileSync(join(ROOT, 'docs', 'pictures', 'run.png')));
  for (let index = 0; index < CAPTURES; index++) {
    screenshot.data[0] = index;
    const png = PNG.sync.write(screenshot, { filterType: 1, deflateLevel: 6, deflateStrategy: 0 });
    writeFileSync(join(home, 'captures', `${index}.png`), png);
  }
  const recording = await runScript({ policy: HANDOUT_POLICY }, { lines: [HANDOUT_TEST] });
  const summary = summariseRun(recording, checkRecording(recording));
  if (!summary) throw new Error('The handout’s test ran no job.');
  const run: ReportRun = {
    ...{ id: 'run', events: 'run', title: 'A run', origin: 'bundled', takenAt: null },
    ...{ isKept: false, summary, console: summariseConsole(recording), test: null },
  };
  await new RunFolder(join(home, 'report-runs')).write('run', formatSavedRun(recording.run), []);
  const code = { kind: 'folders' as const, folder, original };
  writeFileSync(join(home, 'report.json'), formatDraft({ ...EMPTY_DRAFT, code, runs: [run] }));
}

/** Functions of which each, when `changed`, gains ten lines. */
function sourceFile(changed: boolean): string {
  const added = (step: number): string => `  if (p->queue < ${step}) enqueue(p, "Q"); // added\n`;
  const body = changed ? Array.from({ length: 10 }, (_, step) => added(step)).join('') : '';
  const one = (index: number): string => `void\nstep${index}(struct proc *p)\n{\n${body}}\n\n`;
  return Array.from({ length: CHANGED_PER_FILE / 10 }, (_, index) => one(index)).join('');
}

function checkPdf(bytes: Buffer): void {
  const pictures = bytes.toString('latin1').match(/\/Subtype \/Image/g)?.length;
  if (pictures !== CAPTURES) throw new Error(`The PDF has ${pictures} pictures.`);
}

async function checkDocx(bytes: Buffer): Promise<void> {
  const zip = await JSZip.loadAsync(bytes);
  const lines = (await zip.file('word/document.xml')?.async('string'))?.match(
    /Code-added/g,
  )?.length;
  const pictures = zip.file(/^word\/media\//).length;
  if (lines !== FILES * CHANGED_PER_FILE || pictures < CAPTURES) {
    throw new Error(`The DOCX has ${lines} added lines and ${pictures} pictures.`);
  }
}
