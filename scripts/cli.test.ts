import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inScratchFolder, ROOT } from './script';

test('a relative path starts where the user typed the command, and the output is clean', () =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'мой.json'), '{ "tickMs": 10, "quantaMs": [10], "boostMs": null }');
    const args = ['scripts/cli.mjs', 'run', 'spin 10000', '--json', '--policy', 'мой.json'];
    // As npm starts a script.
    const options = { cwd: ROOT, env: { ...process.env, INIT_CWD: folder } };
    const output = JSON.parse(String(execFileSync(process.execPath, args, options)));
    expect(output.console).toContain('has consumed 10 ms in Q1');
  }));
