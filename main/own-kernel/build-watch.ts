import type { BuildNews } from '../../core/protocol/own-kernel';
import { statOf, type BuildFiles } from './locate';
import { staleWarning } from './stale-sources';

export const POLL_MS = 100;
/** `make` touches its folder more often than this while it works. */
const QUIET_MS = 400;
/** A folder that something else keeps busy must not hold a reload back for ever. */
const MAX_WAIT_FOR_FOLDER_MS = 10_000;
const STALE_CHECK_MS = 2000;

/**
 * Tells when a build has been replaced. It polls, because change events do not cross into WSL,
 * virtual machines' shared folders or network drives, which is where many students build.
 */
export class BuildWatch {
  private isChanging = false;
  private readonly build: LastChange;
  private readonly folder: LastChange;
  private staleCheckedAt = -Infinity;
  private stale: string | null = null;

  constructor(
    private readonly files: BuildFiles,
    private readonly tell: (news: BuildNews) => void,
    /** The state of the build when it was read for booting. */
    private booted = buildState(files),
  ) {
    this.build = new LastChange(this.paths);
    this.folder = new LastChange([files.folder]);
  }

  /** Call every `POLL_MS`, with the time in ms. */
  poll(now: number): void {
    const [buildQuiet, folderQuiet] = [this.build.quietFor(now), this.folder.quietFor(now)];
    if (this.build.state !== this.booted && !this.isChanging) {
      this.isChanging = true;
      this.tell({ type: 'changing' });
    }
    if (this.isChanging) {
      const finished =
        buildQuiet >= QUIET_MS && (folderQuiet >= QUIET_MS || buildQuiet >= MAX_WAIT_FOR_FOLDER_MS);
      // After `make clean` there is nothing to boot yet.
      if (!finished || !this.paths.every(statOf)) return;
      this.booted = this.build.state;
      this.isChanging = false;
      this.staleCheckedAt = -Infinity;
      this.tell({ type: 'rebuilt' });
    }
    if (now - this.staleCheckedAt < STALE_CHECK_MS) return;
    this.staleCheckedAt = now;
    const message = staleWarning(this.files);
    if (message !== this.stale) this.tell({ type: 'stale', message });
    this.stale = message;
  }

  private get paths(): string[] {
    return pathsOf(this.files);
  }
}

export function buildState(files: BuildFiles): string {
  return stateOf(pathsOf(files));
}

function pathsOf({ kernel, disk }: BuildFiles): string[] {
  return disk === null ? [kernel] : [kernel, disk];
}

class LastChange {
  state = '';
  private changedAt = 0;

  constructor(private readonly paths: string[]) {}

  quietFor(now: number): number {
    const state = stateOf(this.paths);
    if (state !== this.state) [this.state, this.changedAt] = [state, now];
    return now - this.changedAt;
  }
}

function stateOf(paths: string[]): string {
  return JSON.stringify(paths.map(statOf).map((stats) => [stats?.size, stats?.mtimeMs]));
}
