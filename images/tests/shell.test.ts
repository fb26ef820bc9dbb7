import { beforeAll, describe, expect, it } from 'vitest';
import { Terminal } from './testing/terminal';

let terminal: Terminal;
beforeAll(async () => {
  terminal = await Terminal.boot();
});

describe('the shell', () => {
  it.each([
    ['', ''],
    ['echo  one\ttwo ', 'one two\n'],
    ['echo a; echo b;', 'a\nb\n'],
    ['echo a &; echo b &;', 'a\nb\n'],
    ['echo a & echo b &', 'a\nb\n'],
    ['(sleep 2; echo late) & echo early', 'early\nlate\n'],
    ['$ echo pasted', 'pasted\n'],
    ['\ufeffecho\u00a0from\u202fa \u200bdocument', 'from a document\n'],
    ['echo Привет 世界', 'Привет 世界\n'],
    ['echo a b|cat|cat|wc', '1 2 4\n'],
    ['(echo a; (echo b | cat)) | wc', '2 2 4\n'],
    ['echo a long line > f; echo b > f; cat < f', 'b\n'],
    ['echo a > g; echo b >> g; (echo c; echo d) >> g; cat g', 'a\nb\nc\nd\n'],
    ['echo a >> fresh; > empty; cat fresh empty', 'a\n'],
    ['> h echo first; cat h', 'first\n'],
    ['mkdir d; cd d; echo in > f; cd ..; cat d/f', 'in\n'],
    [
      'mkdir e; (cd e); cd e | cat; ls e/f; cd e; cd; wc empty',
      'ls: e/f: no such file\n0 0 0 empty\n',
    ],
    ['echo echo scripted > s; sh s; sh < s; cat s | sh', 'scripted\n'.repeat(3)],
    ['nothing; echo on', 'nothing: no such program\non\n'],
    ['README', 'README: cannot run: not a program, or out of memory\n'],
    ['cd nowhere', 'cd: nowhere: no such directory\n'],
    ['cat < nothing', 'sh: nothing: no such file\n'],
    ['echo a > /', 'sh: /: cannot write there, or the disk is full\n'],
  ])('runs %j', (line, output) => {
    expect(terminal.run(line)).toBe(output);
  });

  it.each([
    ['echo a |', '| needs a command on each side'],
    ['| cat', '| needs a command on each side'],
    ['echo a && echo b', '& must follow a command'],
    ['echo a >', 'a file name must follow <, > or >>'],
    ['(echo a', '( has no matching )'],
    ['echo a)', ') has no matching ('],
    ['echo (a)', '( can only begin a command'],
    ['(echo a) b', 'a word cannot follow )'],
    [`${'('.repeat(9)}echo${')'.repeat(9)}`, 'parentheses can be at most 8 deep'],
    [`echo${' x'.repeat(31)}`, 'a command can have at most 31 words'],
  ])('runs no part of a line that ends in %j', (line, mistake) => {
    expect(terminal.run(`echo ran; ${line}`)).toBe(`sh: ${mistake}\n`);
  });

  it('takes a line of up to 2000 characters', () => {
    const word = 'x'.repeat(2000 - 'echo '.length);
    expect(terminal.run(`echo ${word}`)).toBe(`${word}\n`);
    expect(terminal.run(`echo ${word}x`)).toContain('the line is over 2000 characters');
  });

  it('has the stack for its deepest nesting', () => {
    expect(terminal.run(`${'('.repeat(8)}nothing${')'.repeat(8)}`)).toBe(
      'nothing: no such program\n',
    );
  });

  it('collects background jobs, so that they never fill the process table', () => {
    for (let round = 0; round < 70; round++) expect(terminal.run('spin 0 &')).toBe('');
  });

  it('says so when the process table is full', () => {
    expect(terminal.run(`echo a${' | cat'.repeat(70)}`)).toContain('sh: cannot start another');
    expect(terminal.run('echo fine')).toBe('fine\n');
  });
});

describe('the programs', () => {
  it.each([
    ['b', 'abc abbc b'],
    ['^ab*c$', 'abc ac abbc'],
    ['^.$', 'b'],
    ['c$', 'abc ac abbc'],
    ['a.*c', 'abc ac abbc a$c*'],
    ['a$c', 'a$c*'],
    ['*', 'a$c*'],
    ['x*', 'abc ac abbc b a$c*'],
    [`${'b*'.repeat(40)}z`, ''],
  ])('grep %s', (pattern, matches) => {
    const input = '(echo abc; echo ac; echo abbc; echo b; echo a$c*)';
    expect(terminal.run(`${input} | grep ${pattern}`).trim().replace(/\n/g, ' ')).toBe(matches);
  });

  it('ls, ln, rm and mkdir manage files', () => {
    terminal.run('mkdir box box/sub; echo 1234 > box/one; ln box/one box/two; rm box/one');
    expect(terminal.run('ls box')).toMatch(
      /^\. +1 \d+ 80\n\.\. +1 1 \d+\nsub +1 \d+ 32\ntwo +2 \d+ 5\n$/,
    );
    expect(terminal.run('rm box')).toContain('not empty');
    expect(terminal.run('rm box/two box/sub box; ls box')).toBe('ls: box: no such file\n');
  });

  it.each([
    ['cat no', 'cat: no: no such file'],
    ['wc no', 'wc: no: no such file'],
    ['grep', 'usage: grep PATTERN [FILE...]'],
    ['rm no', 'rm: no: no such file'],
    ['mkdir README', 'mkdir: README: already exists'],
    ['ln README cat', 'ln: cat: already exists'],
    ['ln / root', 'ln: /: is a directory'],
    ['kill x', 'kill: x: not a process id'],
    ['kill 99999', 'kill: 99999: no such process'],
    ['kill 1', 'kill: 1: init cannot be killed'],
    ['init', 'init: already running as process 1'],
  ])('%s names the cause', (line, message) => {
    expect(terminal.run(line)).toBe(`${message}\n`);
  });

  it('ps shows queue and ticks used, and kill ends a job', async () => {
    const fresh = await Terminal.boot();
    const table = fresh.pressFor(5, 'spin 900000 & sleep 1; ps\n');
    expect(table).toMatch(/PID PARENT STATE +QUEUE +LEFT +TICKS +KB NAME\n/);
    expect(table).toMatch(/ 3 +2 runnable Q3 +3 +3 +\d+ spin\n/);
    expect(table).toMatch(/ 5 +2 running +Q1 +1 +0 +\d+ ps\n/);
    fresh.press('kill 3\n');
    expect(fresh.run('ps')).not.toContain('spin');
  });
});
