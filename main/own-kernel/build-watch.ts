import type { BuildNews } from '../../core/protocol/own-kernel';
import { stateOf, statOf, type BuildFiles } from './locate';
import { BootedSources } from './stale-sources';

export const POLL_MS = 100;
/** `make` touches its folder more often than this while it works. */
const QUIET_MS = 400;
/** A folder that something else keeps busy must not hold a reload back for ever. */
const MAX_WAIT_FOR_FOLDER_MS = 10_000;
const STALE_CHECK_MS = 2000;

const BEING_BUILT = 'A new build is being written. It boots as soon as make has finished.';
const NO_BUILD = 'The kernel or its disk is gone from the folder. Run "make kernel fs.img".';
const NO_FOLDER = 'The folder has been moved or deleted. Open your xv6 from where it is now.';

/**
 * Tells when a build has been replaced. It polls, because change events do not cross into WSL,
 * virtual machines' shared folders or network drives, which is where many students build.
 */
export class BuildWatch {
  /** What was last told of a build that is being replaced, or null while it is not. */
  private changing: string | null = null;
  private sources: BootedSources;
  private readonly build: LastChange;
  private readonly folder: LastChange;
  private staleCheckedAt = -Infinity;
  private stale: string | null = null;

  constructor(
    private readonly files: BuildFiles,
    private readonly tell: (news: BuildNews) => void,
    /** The state of the build when it was read for booting. */
    private booted = buildState(files),
    /** The watch that this one replaces. Booting the same build again must not forget an edit. */
    earlier?: BuildWatch,
  ) {
    const isSameBuild = earlier?.files.kernel === files.kernel && earlier.booted === booted;
    this.sources = isSameBuild ? earlier.sources : new BootedSources(files);
    this.build = new LastChange(this.paths);
    this.folder = new LastChange([files.folder]);
  }

  /** Call every `POLL_MS`, with the time in ms. */
  poll(now: number): void {
    const [buildQuiet, folderQuiet] = [this.build.quietFor(now), this.folder.quietFor(now)];
    if (this.build.state !== this.booted || this.changing !== null) {
      const isWhole = this.paths.every(statOf);
      const why = isWhole ? BEING_BUILT : statOf(this.files.folder) ? NO_BUILD : NO_FOLDER;
      if (why !== this.changing) this.tell({ type: 'changing', message: why });
      this.changing = why;
      const finished =
        buildQuiet >= QUIET_MS && (folderQuiet >= QUIET_MS || buildQuiet >= MAX_WAIT_FOR_FOLDER_MS);
      if (!finished || !isWhole) return;
      this.booted = this.build.state;
      this.changing = null;
      this.sources = new BootedSources(this.files);
      this.staleCheckedAt = -Infinity;
      this.tell({ type: 'rebuilt' });
    }
    if (now - this.staleCheckedAt < STALE_CHECK_MS) return;
    this.staleCheckedAt = now;
    const message = this.sources.warning();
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
