import { vi } from 'vitest';
import { conclude } from '../../core/check/conclude';
import { findingOf } from '../../core/check/rules';
import { logOf } from '../../core/check/testing/samples';
import { RULES } from '../../core/check/verdict';
import { EMPTY_DRAFT } from '../../core/report/draft';
import { EMPTY_TAPE } from '../../core/run/tape';
import { TWO_JOBS } from '../../core/run/testing/two-jobs';
import { DEFAULT_SETTINGS } from '../../core/settings';
import { EMPTY_WORKSPACE } from '../../core/workspace';
import { Gateway } from '../gateway';
import { Models } from '../models';
import { FakeDebugger } from './fake-debugger';

export const LOG = '/out.txt';
const TAPE = { ...EMPTY_TAPE, slices: 100 };

/** `junk` is no kernel, and `unbuilt` has sources alone. Only `faulty` fails its test. */
type Folder = { kind: 'good' | 'faulty' | 'junk' | 'unbuilt'; build: number };

/**
 * Stands for the main process, on fake timers, with delays of the test's choosing. It schedules
 * nothing: its kernels only tell whose they are, so that the window's bookkeeping can be checked.
 */
export class FakeMain {
  workspace = EMPTY_WORKSPACE;
  boots = [];
  controls = [];
  stoppedTests = 0;
  debugger = new FakeDebugger((most) => this.wait(most));
  folders: Record<string, Folder> = {
    '/good': { kind: 'good', build: 1 },
    '/faulty': { kind: 'faulty', build: 1 },
    '/junk': { kind: 'junk', build: 1 },
    '/unbuilt': { kind: 'unbuilt', build: 1 },
  };

  private listeners = [];
  private watch = null;
  private latestTest = 0;

  constructor(private delay: (most: number) => number = (most) => most) {}

  /** As the app does when it starts. */
  start() {
    this.listeners = [];
    const gateway = new Gateway({
      request: async (name, args) => {
        try {
          return {
            ok: true,
            value: await (this.handlers[name] ?? this.debugger.handlers[name])(args),
          };
        } catch (error) {
          return { ok: false, message: error.message };
        } finally {
          await this.wait(5);
        }
      },
      onBroadcast: (listener) => this.listeners.push(listener),
      pathOfDroppedFile: String,
    });
    const { workspace } = this;
    const desktop = { username: 'u', screenReader: false, settings: DEFAULT_SETTINGS, workspace };
    const models = new Models(gateway, { ...desktop, problems: [] });
    void models.stage.goHome();
    return models;
  }

  hashOf(kernel?: string) {
    return kernel ? `${kernel.slice(1, 4)}-${this.folders[kernel].build}` : 'ours';
  }

  rebuild(path: string, kind = this.folders[path].kind) {
    this.folders[path] = { kind, build: this.folders[path].build + 1 };
    void this.lookAtBuild();
  }

  /** As the editor does. The watch sees the change too, some time later. */
  save({ stage }: Models, path: string, kind = this.folders[path].kind) {
    this.folders[path] = { kind, build: this.folders[path].build + 1 };
    void stage.buildSaved();
    void this.wait(1000).then(() => this.lookAtBuild());
  }

  /** The live machine has run on, to so many slices. */
  update(events, slices: number) {
    const status = { paused: false, scripted: false, hasJobs: false };
    this.send('machine.message', { type: 'update', events, status, tape: { ...TAPE, slices } });
  }

  tell(news) {
    this.send('own.news', { ...news, id: this.watch.id });
  }

  private async lookAtBuild() {
    const { watch } = this;
    if (!watch || watch.state === this.hashOf(watch.kernel)) return;
    const state = (watch.state = this.hashOf(watch.kernel));
    this.tell({ type: 'changing', message: 'make is at work' });
    await this.wait(400);
    if (watch.state === state) this.send('own.news', { type: 'rebuilt', id: watch.id });
  }

  private send(name: string, payload: unknown) {
    for (const listener of this.listeners) listener(name, JSON.stringify(payload));
  }

  private wait(most: number) {
    return new Promise((resolve) => setTimeout(resolve, this.delay(most)));
  }

  private sourceOf({ kernel, exercise }) {
    const kind = this.folders[kernel]?.kind;
    if (kind === 'junk' || kind === 'unbuilt') throw new Error(`${kernel} has no kernel.`);
    const origin = kernel ? 'own' : exercise ? 'exercise' : 'bundled';
    return { origin, label: kernel ?? '', hash: this.hashOf(kernel), evidence: 'events' };
  }

  private handlers = {
    'desktop.save-workspace': (changes) =>
      void (this.workspace = { ...this.workspace, ...changes }),
    'report.open': () => ({ draft: EMPTY_DRAFT, state: { kind: 'saved' } }),
    'report.edit': () => undefined,
    'report.keep-run': () => undefined,
    'own.recent': () => ({ kernels: [], problem: null }),
    'own.remember': () => ({ kernels: [], problem: null }),
    'own.ask-missing-disk': () => null,
    'own.kind': (path) => (path in this.folders ? 'kernel' : null),
    'own.describe': async ({ kernel, builder }) => {
      const state = this.hashOf(kernel);
      const described = { name: kernel.slice(1), hasSources: kernel !== '/junk', state };
      if (builder !== 'app') return described;
      // The app's build is a copy, which later saves do not change.
      const folder = this.folders[kernel].kind === 'unbuilt' ? null : `${kernel}/${state}`;
      if (folder) this.folders[folder] = this.folders[kernel];
      await this.wait(300);
      const error = { file: 'proc.c', line: 7, column: 1, severity: 'error', message: 'oops' };
      const diagnostics = folder ? [] : [error];
      return { ...described, made: { folder, maker: '', diagnostics, otherFiles: [] } };
    },
    'own.watch': (watch) => {
      this.watch = watch;
      void this.lookAtBuild();
    },
    'marking.is-for-class': () => false,
    'check.read-log': () => ({ name: 'out.txt', text: logOf('A1 B1 A2 A2 B2 B2') }),
    'machine.stop': () => undefined,
    'machine.control': (control) => {
      if (control.type !== 'shown') this.controls.push([this.boots.length, control.type]);
    },
    'machine.record': ({ spec }) => ({ source: this.sourceOf(spec), events: TWO_JOBS, tape: TAPE }),
    'machine.boot': async ({ spec, script }) => {
      await this.wait(300);
      const source = this.sourceOf(spec);
      await this.wait(1200);
      this.boots.push({ spec, script });
      // Either before the reply or after it.
      void this.wait(5).then(() => {
        this.send('machine.message', { type: 'booted', spec, source });
        const events = script.lines.map((line) => ({ kind: 'command', line, at: 1 }));
        this.update(events, 1);
      });
    },
    'check.stop-thorough': () => {
      this.latestTest += 1;
      this.stoppedTests += 1;
    },
    'check.thorough': async (spec) => {
      const mine = ++this.latestTest;
      await this.wait(300);
      const [source, { policy }] = [this.sourceOf(spec), spec];
      const isFaulty = this.folders[spec.kernel]?.kind === 'faulty';
      await this.wait(4000);
      if (mine !== this.latestTest) return null;
      const breach = { rule: 'order', happened: 'out of turn.', expected: '', queues: [] };
      const finding = isFaulty ? { ...findingOf(breach, 1, 1), workload: 'Two jobs' } : null;
      // The note tells the test which build and policy this verdict was made for.
      const notes = [`${source.hash} ${policy.boostMs}`];
      const shown = new Set(RULES);
      const verdict = { ...conclude(policy, { shown, readings: new Set(), finding }), notes };
      const run = { source, policy, events: TWO_JOBS };
      const rerun = { spec, hash: source.hash, tape: TAPE };
      return { verdict, trials: [{ title: 'Two jobs', run, rerun, verdict }] };
    },
  };
}

/** Lets this much time pass. A log's hash is made off the fake clock, so that gets its turn too. */
export async function pass(ms: number) {
  await vi.advanceTimersByTimeAsync(ms);
  await new Promise((resolve) => setImmediate(resolve));
}

/** Until no request is left. */
export async function opened({ requests }: Models) {
  do await pass(100);
  while (requests.isBusy.value);
}

/** Until tests in the background and rebuilds have ended too. */
export async function settled(models: Models) {
  await pass(500);
  await opened(models);
  // A build that was replaced during that boot is noticed only now, and boots in its turn.
  await pass(500);
  await opened(models);
  await pass(4500);
}

export function useFakeClock() {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
}
