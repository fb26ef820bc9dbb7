import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The real git makes the repositories that our own reader is tested on. */
export function git(folder: string, ...args: string[]): string {
  const settings = [
    ...['user.name=Member A', 'user.email=a@example.invalid', 'init.defaultBranch=main'],
    ...['core.autocrlf=false', 'commit.gpgsign=false', 'tag.gpgsign=false', 'gc.auto=0'],
  ];
  // Inside a git hook, these would point git at the project's own repository.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^GIT_/.test(key)));
  const all = [...settings.flatMap((setting) => ['-c', setting]), ...args];
  return execFileSync('git', all, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

export function commitAll(folder: string, subject: string): string {
  git(folder, 'add', '--all', '--force');
  git(folder, 'commit', '--message', subject);
  return git(folder, 'rev-parse', 'HEAD');
}

export function plainPng(width: number, height: number, grey = 128): Buffer {
  const png = new PNG({ width, height });
  png.data.fill(Buffer.from([grey, grey, grey, 255]));
  return PNG.sync.write(png);
}
