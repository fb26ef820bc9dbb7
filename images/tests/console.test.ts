import { describe, expect, it } from 'vitest';
import { bareBoot } from './testing/bare-boot';
import { Terminal } from './testing/terminal';

const [CTRL_D, CTRL_P, CTRL_U, STOP] = ['\x04', '\x10', '\x15', '\x1c'];
const ERASED = '\b \b';

describe('the console', () => {
  it('edits the line', async () => {
    const terminal = await Terminal.boot();
    expect(terminal.press('\x7fecho aé\x7fb\bc\n')).toBe(`echo aé${ERASED}b${ERASED}c\nac\n$ `);
    expect(terminal.press(`no${CTRL_U}echo yes\n`)).toBe(`no${ERASED}${ERASED}echo yes\nyes\n$ `);
    expect(terminal.press('echo \x1b[A\x1b[1;5C\x1bOP\x03x\n')).toBe('echo x\nx\n$ ');
  });

  it('takes CR, LF and CR LF as one Enter each', async () => {
    const { screen } = await bareBoot({ keys: 'echo a\recho b\r\necho c\n' });
    expect(screen).toMatch(/echo c\na\n\$ b\n\$ c\n\$ $/);
  });

  it('ends input at Ctrl+D, and init starts a new shell', async () => {
    const terminal = await Terminal.boot();
    expect(terminal.press(`wc\none two\nthree${CTRL_D}${CTRL_D}`)).toContain('1 3 13\n$ ');
    expect(terminal.press(CTRL_D)).toBe('\n$ ');
    expect(terminal.run('ps')).toMatch(/ 4 +1 sleeping .* sh\n/);
  });

  it('lists processes with their queues at Ctrl+P', async () => {
    const terminal = await Terminal.boot();
    terminal.pressFor(4, 'spin 900000\n');
    expect(terminal.pressFor(1, CTRL_P)).toMatch(/init\n.* sh\n +3 +2 running +Q3 +2 +4 .* spin\n/);
  });

  it('loses nothing of a 100 KB paste', async () => {
    const terminal = await Terminal.boot();
    const paste = 'forty-nine characters, and then there is the end.\n'.repeat(2000);
    expect(terminal.press(`wc\n${paste}${CTRL_D}`)).toBe(`wc\n${paste}2000 16000 100000\n$ `);
  });

  it('refuses a 100 KB line and goes on', async () => {
    const terminal = await Terminal.boot();
    const screen = terminal.press(`${'x'.repeat(100_000)}\necho next\n`);
    expect(screen).toMatch(
      /sh: the line is over 2000 characters, so it was not run\n\$ next\n\$ $/,
    );
  });
});

describe('Ctrl+\\', () => {
  it('ends every job and the rest of the line, but not the shell', async () => {
    const terminal = await Terminal.boot();
    terminal.pressFor(3, 'spin 9000000 & after 900 echo late & sleep 900 | cat; echo rest\n');
    expect(terminal.press(STOP)).not.toMatch(/late|rest/);
    expect(terminal.session.queues.processes.map(({ pid }) => pid).sort()).toEqual([1, 2]);
    expect(terminal.run('echo next')).toBe('next\n');
  });

  it('overtakes a long paste and discards it', async () => {
    const terminal = await Terminal.boot();
    terminal.pressFor(3, `sleep 9000\n${'mkdir pasted\n'.repeat(8000)}`);
    terminal.press(STOP);
    expect(terminal.run('ls pasted')).toBe('ls: pasted: no such file\n');
  });

  it('gives a new prompt for a line that the shell had not yet read', async () => {
    const terminal = await Terminal.boot();
    terminal.pressFor(7, 'spin 9000000 &\n');
    terminal.pressFor(1, 'echo waiting\n');
    const screen = terminal.press(STOP);
    expect(screen).toContain('$ ');
    expect(screen).not.toContain('waiting');
  });

  it('ends a fork bomb', async () => {
    const terminal = await Terminal.boot();
    terminal.press(`cat > bomb\nsh bomb & sleep 900 & sh bomb\n${CTRL_D}`);
    expect(terminal.pressFor(10, 'sh bomb\n')).toContain('cannot start another process');
    terminal.press(STOP);
    expect(terminal.run('ps').trim().split('\n')).toHaveLength(1 + 3);
  });
});
