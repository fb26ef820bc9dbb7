import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { MAKEFILE_NAMES } from '../../core/build/makefile';
import { findPath } from '../../core/code/paths';
import { SPIN_SOURCE, withSpinListed } from '../../core/code/spin';
import { messageOf } from '../../core/input-error';
import { hasUnsavedText, openSources } from '../../core/protocol/code';
import { inWords } from '../../core/text/plural';
import type { Gateway } from '../gateway';
import type { Messages, Question } from '../model/messages';
import type { Navigation } from '../model/navigation';
import type { Project } from '../model/project';
import type { Run } from '../model/run';
import type { Stage } from '../model/stage';
import type { DraftState } from '../report/draft-state';
import type { OpenFile } from './open-file';
import { OpenFolder } from './open-folder';
import { Problems } from './problems';

const LOOK_AT_DISK_MS = 1000;
const SAVING_TOPIC = 'saving';

/** Where the cursor is to go. Without a line, it only takes the focus. */
export interface Target {
  file: OpenFile;
  line?: number;
  /** In bytes, as compilers count. */
  column?: number;
}

/** The Code view's state. It does nothing until that view is shown, or there is unsaved text. */
export class Editor {
  readonly folder = signal<OpenFolder | null>(null);
  /** Why the project's code cannot be shown, or null. */
  readonly refusal = signal<string | null>(null);
  readonly target = signal<Target | null>(null);
  readonly showsOriginal = signal(false);
  readonly question = signal<Question | null>(null);
  /** While a submission is on screen, the Code view shows that one's code. */
  readonly isShown = computed(
    () => this.navigation.view.value === 'code' && !this.stage.submission.value,
  );
  readonly problems: Problems;

  /** Such as "proc.c has changes that are not saved.", or null. */
  readonly unsavedText = computed((): string | null => {
    const names = this.folder.value?.unsaved.value.map(({ path }) => path) ?? [];
    if (names.length === 0) return null;
    return `${inWords(names)} ${names.length > 1 ? 'have' : 'has'} changes that are not saved.`;
  });
  /** Whether the console and the verdict are about this code. */
  readonly showsOwnRun = computed(() => {
    const run = this.stage.shown.value;
    return this.project.choice.value !== null && (!run || this.isOwn(run));
  });

  /** The project's choice changes with each build, and its sources do not. */
  private readonly sourcesKey = computed(() => {
    const choice = this.project.choice.value;
    return choice && JSON.stringify([choice.kernel, choice.base]);
  });
  private loading: Promise<void> = Promise.resolve();

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    private readonly navigation: Navigation,
    private readonly project: Project,
    private readonly stage: Stage,
    private readonly report: DraftState,
  ) {
    this.problems = new Problems(gateway, project, this.folder, this.isShown);
    effect(() => {
      void this.sourcesKey.value;
      return () => this.forgetFolder();
    });
    effect(() => {
      if (!this.sourcesKey.value || !this.isShown.value) return;
      untracked(() => this.load());
      const timer = setInterval(() => void this.folder.peek()?.refresh(), LOOK_AT_DISK_MS);
      return () => clearInterval(timer);
    });
  }

  /** From now on, text that an earlier start left unsaved is known without a visit to the view. */
  watchForUnsaved(): void {
    effect(() => {
      const folder = this.sourcesKey.value && this.project.choice.peek()?.kernel;
      if (!folder) return;
      void this.messages.inBackground(async () => {
        if (await this.gateway.call(hasUnsavedText, folder)) this.load();
      });
    });
  }

  isOwn({ origin }: Run): boolean {
    const isTrial = origin.kind === 'trial' && this.stage.subject.value?.kind === 'project';
    return origin.kind === 'project' || isTrial;
  }

  /** Turns to the Code view. `file` may lack its folders. A failure is shown, and never thrown. */
  open(file: string, line?: number, column?: number): Promise<void> {
    return this.messages.attempt(async () => {
      const folder = await this.enter();
      if (!folder) return;
      const path = findPath(file, folder.paths.peek());
      if (!path) throw new Error(`${file} is not one of the files in your folder.`);
      this.target.value = { file: await folder.show(path), line, column };
    });
  }

  async create(path: string): Promise<void> {
    const file = await this.folder.peek()?.create(path);
    if (file) this.target.value = { file };
  }

  closeTab(file: OpenFile): void {
    const close = (): void => this.folder.peek()?.closeTab(file);
    if (!file.isUnsaved.peek()) return close();
    const saveFirst = async (): Promise<void> => {
      if (await this.saveFiles([file])) close();
    };
    this.question.value = {
      text: `${file.path} has changes that are not saved.`,
      offers: [
        { label: 'Save and close', run: saveFirst },
        { label: 'Discard my changes', run: close },
      ],
    };
  }

  /** Saves every changed file and builds. Gives whether all were saved. */
  save(): Promise<boolean> {
    return this.saveFiles(this.folder.peek()?.unsaved.peek() ?? []);
  }

  /** Answers a conflict with the disk. */
  async keepMine(file: OpenFile): Promise<void> {
    const disk = file.conflict.peek();
    if (disk) file.restOn(disk);
    await this.save();
  }

  takeTheirs(file: OpenFile): void {
    const disk = file.conflict.peek();
    if (disk?.version === null) this.folder.peek()?.closeTab(file);
    else if (disk) file.take(disk);
  }

  /** From the Code view it tests this code, whatever had the machine, and stays there. */
  runHandoutTest(): Promise<void> | void {
    const staysHere = this.isShown.peek() && this.project.choice.peek() !== null;
    const run = (): Promise<void> => {
      if (!staysHere) this.navigation.show('run');
      else if (this.stage.isAway.peek()) void this.backToProject();
      return this.stage.runHandoutTest();
    };
    const unsaved = this.unsavedText.peek();
    if (!unsaved || (!staysHere && this.stage.isAway.peek())) return run();
    this.question.value = {
      text: `${unsaved} Only saved code is built and run.`,
      offers: [
        { label: 'Save and run', run: async () => (await this.save()) && run() },
        { label: 'Run without them', run },
      ],
    };
  }

  backToProject(): Promise<void> {
    return batch(() => {
      const done = this.stage.isAway.peek() ? this.stage.goHome() : this.stage.show(null);
      this.navigation.show('code');
      return done;
    });
  }

  /** Shows a `spin.c` and its place in the Makefile as unsaved changes. */
  async offerSpin(): Promise<void> {
    const folder = await this.enter();
    if (!folder) return;
    const paths = folder.paths.peek();
    const name = MAKEFILE_NAMES.find((it) => paths.includes(it));
    const makefile = name === undefined ? null : await folder.load(name);
    const listing = makefile && withSpinListed(makefile.text.peek());
    const spin = await folder.load(findPath('spin.c', paths) ?? 'spin.c');
    if (!paths.includes(spin.path)) spin.propose(SPIN_SOURCE);
    if (makefile && listing) makefile.propose(listing);

    const changed = [spin, makefile].filter((file): file is OpenFile => !!file?.isUnsaved.peek());
    folder.active.value = changed[0] ?? spin;
    const isPending = (): boolean => changed.some((file) => folder.unsaved.value.includes(file));
    if (!listing) {
      const lack = makefile ? `${makefile.path} has no UPROGS list` : 'There is no Makefile';
      this.messages.complain(`${lack}, so add _spin to your disk’s programs yourself, and save.`);
    } else if (changed.length > 0) {
      const names = inWords(changed.map(({ path }) => path));
      const text = `The marked lines in ${names} add spin. Nothing is written until you save.`;
      this.messages.announceWhile(isPending, text, { label: 'Save them', run: () => this.save() });
    } else {
      const build = { label: 'Build it now', run: () => this.stage.buildSaved() };
      this.messages.announce('Your code has spin, but the disk was made without it.', build);
    }
  }

  private async enter(): Promise<OpenFolder | null> {
    this.navigation.show('code');
    await this.loading;
    return this.folder.peek();
  }

  /** Again at each visit, since the original may be another by then. */
  private load(): void {
    const [key, choice] = [this.sourcesKey.peek(), this.project.choice.peek()];
    const isWanted = (): boolean => key === this.sourcesKey.peek();
    this.loading = this.loading.then(async () => {
      if (!choice || !isWanted()) return;
      try {
        await this.report.opened;
        const { kernel: path, base } = choice;
        const compared = this.report.draft.peek().code;
        const opened = await this.gateway.call(openSources, { folder: path, base, compared });
        if (!isWanted()) return;
        if (!opened) throw new Error(`${path} is not a folder with xv6’s sources, such as proc.c.`);
        const known = this.folder.peek();
        const folder = known ?? new OpenFolder(this.gateway, path, opened);
        folder.originalName.value = opened.original;
        await folder.refresh(true);
        if (!known) await folder.showScheduler();
        if (!isWanted()) return folder.close();
        this.folder.value = folder;
        this.refusal.value = null;
      } catch (error) {
        if (isWanted()) this.refusal.value = messageOf(error);
      }
    });
  }

  private forgetFolder(): void {
    this.folder.peek()?.close();
    batch(() => {
      this.folder.value = this.refusal.value = this.target.value = this.question.value = null;
    });
  }

  /** One file that cannot be saved does not hold back the others. */
  private async saveFiles(files: OpenFile[], asUtf8 = false): Promise<boolean> {
    const folder = this.folder.peek();
    if (!folder) return true;
    const failures: { file: OpenFile; why: string; isUnfit?: boolean }[] = [];
    let hasWritten = false;
    this.messages.withdraw(SAVING_TOPIC);
    for (const file of files) {
      try {
        const result = await folder.save(file, asUtf8);
        hasWritten ||= result?.kind === 'saved';
        if (result?.kind === 'unfit') failures.push({ file, why: result.message, isUnfit: true });
        if (result?.kind !== 'conflict') continue;
        failures.push({ file, why: `${file.path} is not saved: it has changed on disk.` });
      } catch (error) {
        failures.push({ file, why: messageOf(error) });
      }
    }
    if (hasWritten && folder === this.folder.peek()) void this.stage.buildSaved();
    void folder.refresh();

    const [first] = failures;
    if (!first) return true;
    folder.active.value = first.file;
    this.navigation.show('code');
    if (first.isUnfit) this.askForUtf8(first.file, first.why);
    const told = failures.filter((it) => it !== first || !it.isUnfit).map(({ why }) => why);
    if (told.length > 0) this.messages.complain(told.join(' '), SAVING_TOPIC);
    return false;
  }

  private askForUtf8(file: OpenFile, why: string): void {
    this.question.value = {
      text: `${file.path} is not saved. ${why} UTF-8 can hold every character.`,
      offers: [{ label: 'Save it as UTF-8', run: () => this.saveFiles([file], true) }],
    };
  }
}
