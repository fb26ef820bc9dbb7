import { existsSync, statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../core/input-error';
import type { Gap } from '../../core/report/checklist';
import type { Draft } from '../../core/report/draft';
import { FORMATS, type ExportStep, type Format } from '../../core/report/exporting';
import { fileError } from '../files/file-error';
import { writeAtomically } from '../files/write';
import type { compose } from './compose';

/** The window and the command line do the same steps, each in the processes that suit it. */
export interface Exporter {
  compose: typeof compose;
  /** Prints an HTML file to PDF. It may put files of its own in the page's folder. */
  print(page: string): Promise<Uint8Array>;
  onStep(step: ExportStep): void;
}

/** Writes the report as far as it is written, in the format that `out` names, and lists its gaps. */
export async function exportReport(draft: Draft, out: string, exporter: Exporter): Promise<Gap[]> {
  const format = checkDestination(out);
  exporter.onStep('read');
  const { bytes, gaps } = await exporter.compose({ draft, format }, exporter.onStep);
  const file = format === 'pdf' ? await printPage(bytes, exporter) : bytes;
  exporter.onStep('write');
  await writeAtomically(out, file);
  return gaps;
}

async function printPage(html: Uint8Array, exporter: Exporter): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'mlfq-lab-')).catch((error: unknown) => {
    throw fileError('write', tmpdir(), error);
  });
  try {
    const page = join(folder, 'report.html');
    await writeAtomically(page, html);
    return await exporter.print(page);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function checkDestination(out: string): Format {
  const format = FORMATS.find((format) => extname(out).toLowerCase() === `.${format}`);
  if (!format) throw new InputError(`Cannot write ${out}: its name must end in .pdf or .docx.`);
  if (!existsSync(dirname(out))) {
    throw new InputError(`Cannot write ${out}: there is no folder ${dirname(out)}.`);
  }
  if (existsSync(out) && !statSync(out).isFile()) {
    throw new InputError(`Cannot write ${out}: it is not a plain file.`);
  }
  return format;
}
