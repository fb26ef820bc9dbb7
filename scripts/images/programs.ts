import { readFileSync } from 'node:fs';
import path from 'node:path';
import { writeDisk } from './disk-writer';
import { compile, IMAGES, link, sourcesIn } from './toolchain';

const FLAGS = ['-Os', '-Wno-main'];

/** Each file in these folders is a program. */
const ONE_FILE_PROGRAMS = ['user/programs', 'user/workloads'];
/** Each of these folders is a program. */
const FOLDER_PROGRAMS = ['user/sh', 'user/selftest'];

/** Builds every user program, and returns them by name. */
export function buildPrograms(scratch: string): Map<string, Buffer> {
  const compileAll = (sources: string[]): string[] =>
    sources.map((source) => compile(source, path.join(scratch, 'user'), FLAGS));
  const library = compileAll([...sourcesIn('common'), ...sourcesIn('user/lib')]);

  const programs: [string, string[]][] = [
    ...ONE_FILE_PROGRAMS.flatMap((folder) => sourcesIn(folder)).map(
      (source): [string, string[]] => [path.basename(source, '.c'), [source]],
    ),
    ...FOLDER_PROGRAMS.map((folder): [string, string[]] => [
      path.basename(folder),
      sourcesIn(folder),
    ]),
  ];
  return new Map(
    programs
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, sources]) => {
        const objects = [...compileAll(sources), ...library];
        const output = path.join(scratch, `${name}.elf`);
        return [name, link(objects, 'user/lib/program.ld', output, ['--strip-all'])];
      }),
  );
}

export function buildDisk(scratch: string): Buffer {
  const readme = readFileSync(path.join(IMAGES, 'user/README'));
  return writeDisk(new Map([['README', readme], ...buildPrograms(scratch)]));
}
