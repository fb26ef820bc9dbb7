import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bundledDisk, KERNEL } from './testing/bare-boot';
import { DiskReader } from './testing/disk-reader';
import { Terminal } from './testing/terminal';

const ALL_PASSED = /^selftest: all 44 tests passed$/m;

describe('selftest', () => {
  it('passes on v86, and leaves the disk consistent', async () => {
    const terminal = await Terminal.boot();
    const output = terminal.run('selftest');
    expect(output).not.toMatch(/FAILED|does not hold/);
    expect(output).toMatch(ALL_PASSED);
    expect(new DiskReader(terminal.session.disk).problems()).toEqual([]);
  });

  it('reports a check that does not hold', async () => {
    const terminal = await Terminal.boot();
    expect(terminal.run('rm echo; selftest exec_passes_words_and_descriptors')).toMatch(
      /check at exec\.c:\d+ does not hold[^]*1 of 1 tests FAILED/,
    );
  });

  it('gives up on the emulator before its aborts can corrupt it', async () => {
    const terminal = await Terminal.boot();
    const twoAborts = 'selftest forbidden_instructions_kill;';
    expect(terminal.run(twoAborts.repeat(50))).not.toContain('FAILED');
    expect(() => terminal.run(twoAborts)).toThrow('the emulator cannot carry out');
  });

  it('passes under qemu-system-i386, with the same kernel and disk', async () => {
    const folder = mkdtempSync(path.join(tmpdir(), 'mlfq-lab-qemu-'));
    writeFileSync(path.join(folder, 'fs.img'), bundledDisk());
    const qemu = spawn(
      'qemu-system-i386',
      [
        ...['-m', '32', '-display', 'none', '-nic', 'none', '-no-reboot', '-kernel', KERNEL],
        ...['-append', 'quanta=2,4 boost=50', '-drive', 'file=fs.img,index=1,format=raw'],
        ...['-serial', 'stdio', '-serial', 'file:events.txt'],
      ],
      { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] },
    );
    await once(qemu, 'spawn');
    const closed = once(qemu, 'close');
    onTestFinished(async () => {
      qemu.kill('SIGKILL');
      await closed;
      rmSync(folder, { recursive: true });
    });

    let screen = '';
    for await (const chunk of qemu.stdout) {
      const hadPrompt = screen.includes('$ ');
      screen += chunk;
      if (!hadPrompt && screen.includes('$ ')) qemu.stdin.write('selftest\n');
      if (/\$ [^]*\n\$ |panic: .*\n/.test(screen)) break;
    }
    expect(screen).not.toMatch(/FAILED|does not hold/);
    expect(screen).toMatch(ALL_PASSED);
    expect(readFileSync(path.join(folder, 'events.txt'), 'utf8')).toMatch(/ 2 4 demoted back\n/);
  });
});
