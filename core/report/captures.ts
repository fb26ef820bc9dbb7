import type { CaptureLabel } from './capture-label';
import type { Draft } from './draft';

/** A picture in the captures folder. */
export interface CaptureFile {
  file: string;
  width: number;
  height: number;
  /** `null` for a picture that the app did not take. */
  label: CaptureLabel | null;
}

export interface Capture extends CaptureFile {
  caption: string;
  included: boolean;
}

/** The folder decides which captures exist, and the draft how they are used. */
export function arrangeCaptures(entries: Draft['captures'], files: CaptureFile[]): Capture[] {
  const unlisted = new Map(files.map((file) => [file.file, file]));
  const listed = entries.flatMap((entry) => {
    const file = unlisted.get(entry.file);
    unlisted.delete(entry.file);
    return file ? [{ ...file, ...entry }] : [];
  });
  const fresh = [...unlisted.values()].map((file) => ({ ...file, caption: '', included: true }));
  return [...listed, ...fresh];
}

export function toEntries(captures: Capture[]): Draft['captures'] {
  return captures.map(({ file, caption, included }) => ({ file, caption, included }));
}

export function captionOf(capture: Capture): string {
  return capture.caption.trim() || capture.label?.subject || capture.file;
}
