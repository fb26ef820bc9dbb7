import type { Command } from 'commander';
import { EXPORT_STEPS } from '../../core/report/exporting';
import { PART_TITLES } from '../../core/report/model';
import { printableOnly } from '../../core/text/terminal';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('export the report that the app has saved, and list what it still lacks')
    .requiredOption('--out <file>', 'the file to write, ending in .pdf or .docx')
    .action(report);
}

async function report({ out }: { out: string }): Promise<void> {
  const { compose } = await import('../report/compose');
  const { draftPath, readDraft } = await import('../report/draft-file');
  const { printWithElectron } = await import('../report/electron-printer');
  const { exportReport } = await import('../report/export');
  const gaps = await exportReport(readDraft(draftPath()), out, {
    compose,
    print: printWithElectron,
    onStep: (step) => {
      if (process.stderr.isTTY) console.error(`${EXPORT_STEPS[step]}...`);
    },
  });
  console.log(out);
  if (gaps.length === 0) return;
  const lines = gaps.map(({ part, text }) => `  ${PART_TITLES[part]}: ${text}`);
  console.error(printableOnly(['Still missing or worth a look:', ...lines].join('\n')));
}
