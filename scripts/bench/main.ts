// `npm run bench`: tables go to standard output and progress to standard error.
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { Option, program } from 'commander';
import { InputError, messageOf } from '../../core/input-error';
import { ensureDisplay } from '../display';
import { ensureBuilt, returnToUsersFolder } from '../fresh-build.mjs';
import { packagedApp } from '../release/layout';
import { inScratchFolder, runMain, runNode } from '../script';
import { Unavailable, type Bench, type Result, type Row } from './row';
import { hardwareLine, markdownTable } from './table';

const TABLES: Row['table'][] = ['Speed', 'Endurance', 'Tools'];
const ROWS_FOLDER = join(__dirname, 'rows');
const ALL_ROWS = readdirSync(ROWS_FOLDER).map((file) => basename(file, '.ts'));

program
  .name('npm run bench --')
  .argument('[row...]', `only these of: ${ALL_ROWS.join(', ')}`)
  .addOption(new Option('--mit <folder>', "MIT's xv6, built").env('MLFQ_LAB_MIT'))
  .addOption(
    new Option('--solution <folder>', "a correct solution on MIT's xv6, built").env(
      'MLFQ_LAB_SOLUTION',
    ),
  )
  .addOption(
    new Option('--app <program>', 'a packaged app, instead of building one').env('MLFQ_LAB_APP'),
  )
  .parse();
const options = program.opts<{ mit?: string; solution?: string; app?: string }>();

function loadRow(name: string): Row & { name: string } {
  if (!ALL_ROWS.includes(name)) {
    throw new InputError(`There is no row named ${name}. The rows are ${ALL_ROWS.join(', ')}.`);
  }
  return { name, ...(createRequire(__filename)(join(ROWS_FOLDER, name)) as { row: Row }).row };
}

function mitFolder(): string {
  if (!options.mit) throw new Unavailable("MIT's images are absent: name their folder with --mit");
  return folderWith(options.mit, ['kernel', 'xv6.img', 'fs.img']);
}

function solutionFolder(): string {
  if (!options.solution) throw new Unavailable('name a built, correct solution with --solution');
  return folderWith(options.solution, ['kernel', 'fs.img']);
}

function folderWith(folder: string, names: string[]): string {
  const absent = names.filter((name) => !existsSync(join(folder, name)));
  if (absent.length > 0) throw new Unavailable(`${folder} has no ${absent.join(', ')}`);
  return resolve(folder);
}

let failures = 0;
let preparedApp: Promise<string> | undefined;
let stopDisplay = (): void => undefined;

async function prepareApp(): Promise<string> {
  stopDisplay = await ensureDisplay();
  if (options.app) return resolve(options.app);
  const args = ['--import', 'tsx', 'scripts/release/main.ts'];
  const status = await runNode(args, { stdio: ['ignore', process.stderr, process.stderr] });
  if (status !== 0) throw new Error('The app could not be packaged.');
  return packagedApp().executable;
}

/** A row that fails takes its place in the table, and the others are still measured. */
async function measure(row: Row & { name: string }): Promise<Result[]> {
  const app: Bench['app'] = () => (preparedApp ??= prepareApp());
  console.error(`[${process.uptime().toFixed(0)} s] ${row.name}`);
  try {
    return await inScratchFolder((scratch) =>
      row.measure({ scratch, mitFolder, solutionFolder, app }),
    );
  } catch (error) {
    if (error instanceof Unavailable)
      return [{ work: row.name, ours: `not measured: ${error.message}` }];
    console.error(error);
    failures += 1;
    return [{ work: row.name, ours: `FAILED: ${messageOf(error).split('\n')[0]}` }];
  }
}

runMain(async () => {
  const rows = (program.args.length > 0 ? program.args : ALL_ROWS).map(loadRow);
  rows.sort((a, b) => (a.position ?? 100) - (b.position ?? 100));
  await ensureBuilt();
  returnToUsersFolder();
  const parts = [hardwareLine()];
  for (const table of TABLES) {
    const results = [];
    for (const row of rows.filter((each) => each.table === table)) {
      const measured = await measure(row);
      for (const { work, ours } of measured) console.error(`  ${work}: ${ours}`);
      results.push(...measured);
    }
    if (results.length > 0) parts.push(`### ${table}`, markdownTable(results));
  }
  stopDisplay();
  console.log(parts.join('\n\n'));
  return failures > 0 ? 1 : 0;
});
