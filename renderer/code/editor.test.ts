/** The editor's models over real files. The machine and the compiler are stood in for. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { signal } from '@preact/signals';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { SPIN_SOURCE } from '../../core/code/spin';
import { EMPTY_DRAFT } from '../../core/report/draft';
import { EditedProjects } from '../../main/code/projects';
import { scratchFolder } from '../../main/report/testing/folder';
import { writeFiles } from '../../main/report/testing/scratch';
import { Gateway } from '../gateway';
import { Messages } from '../model/messages';
import { Navigation } from '../model/navigation';
import { Editor } from './editor';

let path: string;
beforeEach(() => {
  vi.stubEnv('MLFQ_LAB_HOME', scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const Makefile = 'UPROGS=\\\r\n\t_sh\\\r\n';
  path = writeFiles(scratchFolder(), { 'proc.c': 'a\n', 'trap.c': 't\n', Makefile });
});

const onDisk = (name: string) => readFileSync(join(path, name), 'utf8');
const soon = <Value>(read: () => Value) => expect.poll(read, { timeout: 20_000 });
const errorAt = (line: number, message: string) =>
  ({ file: 'proc.c', line, column: 1, severity: 'error', message }) as const;

function start() {
  const main = new EditedProjects();
  const requests = [];
  const check = vi
    .spyOn(main, 'check')
    .mockImplementation(async ({ unsaved }) =>
      (unsaved['proc.c'] ?? onDisk('proc.c')).includes('oops') ? [errorAt(1, 'as typed')] : [],
    );
  const gateway = new Gateway({
    request: async (name, args) => {
      requests.push(name);
      try {
        return { ok: true, value: await main[name.replace('code.', '')](args) };
      } catch (error) {
        return { ok: false, message: error.message };
      }
    },
  });
  const [messages, navigation] = [new Messages(), new Navigation()];
  const project = {
    choice: signal({ kernel: path }),
    diagnostics: signal([]),
    isReplaced: signal(false),
  };
  const stage = {
    shown: signal(null),
    subject: signal(null),
    isAway: signal(false),
    submission: signal(null),
    buildSaved: vi.fn(async () => (project.isReplaced.value = true)),
    runHandoutTest: vi.fn(async () => undefined),
  };
  const report = { opened: Promise.resolve(), draft: signal(EMPTY_DRAFT) };
  const editor = new Editor(gateway, messages, navigation, project, stage, report);
  const quit = () => {
    navigation.show('run');
    main.close();
  };
  onTestFinished(quit);
  const open = async (name: string, text?: string) => {
    await editor.open(name);
    const file = editor.folder.value!.active.value!;
    if (text !== undefined) file.text.value = text;
    return file;
  };
  const answer = (label: string) => editor.question.value!.offers.find((it) => it.label === label)!;
  const look = () => editor.folder.value!.refresh();
  const told = () => messages.current.value?.text;
  return { editor, project, stage, navigation, requests, open, answer, look, told, quit, check };
}

test('nothing is asked of the disk until the view is shown', async () => {
  const { editor, navigation, requests, told } = start();
  await editor.runHandoutTest();
  expect(requests).toEqual([]);
  await editor.open('trap.c', 7, 2);
  expect(navigation.view.value).toBe('code');
  expect(editor.folder.value!.tabs.value.map((it) => it.path)).toEqual(['proc.c', 'trap.c']);
  expect(editor.target.value).toMatchObject({ file: { path: 'trap.c' }, line: 7, column: 2 });
  await editor.open('vm.c');
  expect(told()).toContain('vm.c is not one of the files');
});

test('a save writes every changed file and builds once', async () => {
  const { editor, stage, open } = start();
  await open('proc.c', 'b\n');
  await editor.create('queue.c');
  expect(existsSync(join(path, 'queue.c'))).toBe(false);
  expect(await Promise.all([editor.save(), editor.save()])).toEqual([true, true]);
  expect([onDisk('proc.c'), onDisk('queue.c')]).toEqual(['b\n', '']);
  expect([stage.buildSaved.mock.calls.length, editor.unsavedText.value]).toEqual([1, null]);
});

test('what is typed during a save stays unsaved, and is no conflict', async () => {
  const { editor, open, look } = start();
  const file = await open('proc.c', 'b\n');
  await look();
  const saving = editor.save();
  await Promise.resolve();
  file.text.value = 'bc\n';
  await Promise.all([saving, look()]);
  expect([onDisk('proc.c'), file.isUnsaved.value, file.conflict.value]).toEqual([
    'b\n',
    true,
    null,
  ]);
});

describe('a change on disk', () => {
  test('is followed by an unchanged file, and asked about for a changed one', async () => {
    const { editor, open, look } = start();
    const [trap, proc] = [await open('trap.c'), await open('proc.c', 'mine\n')];
    writeFiles(path, { 'proc.c': 'theirs\n', 'trap.c': 'theirs\n' });
    await look();
    expect([trap.text.value, proc.text.value]).toEqual(['theirs\n', 'mine\n']);
    editor.takeTheirs(proc);
    expect([proc.text.value, editor.unsavedText.value]).toEqual(['theirs\n', null]);
  });

  test('is replaced only in the version that the user was asked about', async () => {
    const { editor, stage, open, told } = start();
    const file = await open('proc.c', 'mine\n');
    writeFiles(path, { 'proc.c': 'theirs\n' });
    expect(await editor.save()).toBe(false);
    expect(told()).toBe('proc.c is not saved: it has changed on disk.');
    writeFiles(path, { 'proc.c': 'later\n' });
    await editor.keepMine(file);
    expect([onDisk('proc.c'), stage.buildSaved.mock.calls]).toEqual(['later\n', []]);
    await editor.keepMine(file);
    expect([onDisk('proc.c'), told()]).toEqual(['mine\n', undefined]);
  });

  test('that deletes the file leaves its text, which may be saved again', async () => {
    const { editor, open, look } = start();
    const file = await open('trap.c');
    rmSync(join(path, 'trap.c'));
    await look();
    await editor.save();
    expect([file.conflict.value?.version, existsSync(join(path, 'trap.c'))]).toEqual([null, false]);
    await editor.keepMine(file);
    expect(onDisk('trap.c')).toBe('t\n');
  });
});

test('unsaved text outlasts another project and a restart, and is still guarded', async () => {
  const first = start();
  await first.open('proc.c', 'mine\n');
  await first.open('trap.c', 'mine too\n');
  first.project.choice.value = { kernel: writeFiles(scratchFolder(), { 'proc.c': 'other\n' }) };
  expect((await first.open('proc.c')).text.value).toBe('other\n');
  first.quit();
  writeFiles(path, { 'proc.c': 'meanwhile\n' });

  const { editor, open } = start();
  expect((await open('proc.c')).text.value).toBe('mine\n');
  expect(await editor.save()).toBe(false);
  expect([onDisk('proc.c'), onDisk('trap.c')]).toEqual(['meanwhile\n', 'mine too\n']);
});

test('a test, a closed tab and a narrow encoding each ask before text is passed over', async () => {
  writeFiles(path, { 'trap.c': Buffer.from('é\n', 'latin1') });
  const { editor, stage, open, answer } = start();
  const proc = await open('proc.c', 'b\n');
  await editor.runHandoutTest();
  expect(stage.runHandoutTest).not.toHaveBeenCalled();
  await answer('Save and run').run();
  expect([onDisk('proc.c'), stage.runHandoutTest.mock.calls.length]).toEqual(['b\n', 1]);

  proc.text.value = 'c\n';
  editor.closeTab(proc);
  answer('Discard my changes').run();
  expect((await open('proc.c')).text.value).toBe('b\n');

  await open('trap.c', 'é →\n');
  expect(await editor.save()).toBe(false);
  await answer('Save it as UTF-8').run();
  expect(onDisk('trap.c')).toBe('é →\n');
});

test('a build’s errors neither double those found in typing nor outlast their text', async () => {
  writeFiles(path, { 'proc.c': 'oops\nf();\n' });
  const { editor, project, open } = start();
  const shown = () => editor.problems.all.value.map(({ message }) => message);
  const elsewhere = { ...errorAt(1, 'unused'), file: 'trap.c', severity: 'warning' };
  project.diagnostics.value = [errorAt(1, 'as built'), errorAt(2, 'not linked'), elsewhere];
  const file = await open('proc.c');
  await soon(shown).toEqual(['as typed', 'not linked']);
  file.text.value = 'fine\nf();\n';
  await soon(shown).toEqual([]);

  await editor.save();
  expect(shown()).toEqual([]);
  project.diagnostics.value = [errorAt(2, 'still not linked')];
  project.isReplaced.value = false;
  expect(shown()).toEqual(['still not linked']);
});

test('a file is checked again when a closed one changes on disk', async () => {
  const { editor, open, look, check } = start();
  const shown = () => editor.problems.all.value.map(({ message }) => message);
  await open('proc.c', 'oops');
  await soon(shown).toEqual(['as typed']);
  check.mockRejectedValue(new Error('The compiler is gone.'));
  writeFiles(path, { 'proc.h': '' });
  await look();
  await soon(shown).toEqual(['This file cannot be checked as you type. The compiler is gone.']);
});

describe('the offer of spin', () => {
  test('writes nothing until it is saved, and keeps the Makefile’s line ends', async () => {
    const { editor, told } = start();
    await editor.offerSpin();
    await editor.offerSpin();
    expect(told()).toContain('spin.c and Makefile');
    expect(existsSync(join(path, 'spin.c'))).toBe(false);
    await editor.save();
    expect(onDisk('spin.c')).toBe(SPIN_SOURCE);
    expect(onDisk('Makefile')).toBe('UPROGS=\\\r\n\t_spin\\\r\n\t_sh\\\r\n');
    await editor.offerSpin();
    expect(told()).toContain('the disk was made without it');
  });

  test('leaves the student’s own spin.c alone', async () => {
    writeFiles(path, { 'spin.c': 'theirs' });
    const { editor } = start();
    await editor.offerSpin();
    expect(editor.unsavedText.value).toBe('Makefile has changes that are not saved.');
  });

  test('says what is left to do when there is no UPROGS', async () => {
    writeFiles(path, { Makefile: 'all:\n' });
    const { editor, told } = start();
    await editor.offerSpin();
    expect(told()).toContain('Makefile has no UPROGS list');
    expect(editor.unsavedText.value).toBe('spin.c has changes that are not saved.');
  });
});
