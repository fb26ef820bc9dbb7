import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode, fileError } from '../files/file-error';

const PREFIX = 'mlfq-lab-class-';

/** A private folder for what is unpacked. It is made on first use, and its owner removes it. */
export class Scratch {
  private folder: string | undefined;

  constructor(private readonly parent = tmpdir()) {}

  readonly path = (): string => {
    if (this.folder) return this.folder;
    try {
      this.folder = mkdtempSync(join(this.parent, `${PREFIX}${process.pid}-`));
    } catch (error) {
      throw fileError('write', this.parent, error);
    }
    this.removeAbandoned();
    return this.folder;
  };

  readonly remove = (): void => {
    if (this.folder) removeQuietly(this.folder);
    this.folder = undefined;
  };

  /** A process that is killed leaves its folder, with students' work in it. */
  private removeAbandoned(): void {
    for (const name of readdirSync(this.parent)) {
      const pid = name.startsWith(PREFIX) ? parseInt(name.slice(PREFIX.length)) : 0;
      if (pid > 0 && isGone(pid)) removeQuietly(join(this.parent, name));
    }
  }
}

function isGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function removeQuietly(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A later check tries again.
  }
}
