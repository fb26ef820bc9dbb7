import type { Change, CodePlace } from '../../core/debugger/view';

/** `ticks 1 → 2`, and with a colon where the value is words too: `p: pid 5 → pid 7`. */
export function changeText({ path, before, after }: Change): string {
  return `${path}${before.includes(' ') ? ':' : ''} ${before} → ${after}`;
}

/** Without the folders, for which the head of the source has room. */
export function placeText({ file, line }: Pick<CodePlace, 'file' | 'line'>): string {
  return `${file.slice(file.lastIndexOf('/') + 1)}:${line}`;
}
