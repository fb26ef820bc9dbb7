// Formats the guest's C source, or with `--check` only tells what would change.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './script';

const folder = join(ROOT, 'images');
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
  /\.[ch]$/.test(name),
);
const mode = process.argv.includes('--check') ? ['--dry-run', '--Werror'] : ['-i'];
const { error, status } = spawnSync('clang-format', [...mode, ...files], {
  cwd: folder,
  stdio: ['ignore', 'inherit', 'inherit'],
});
if (error) console.error('clang-format did not start. Install version 14.');
process.exitCode = status ?? 1;
