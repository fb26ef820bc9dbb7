import type { Change, CodePlace } from '../../core/debugger/view';

export function changeText({ path, before, after }: Change): string {
  return `${path} ${before} → ${after}`;
}

export function placeText({ file, line }: Pick<CodePlace, 'file' | 'line'>): string {
  return `${file}:${line}`;
}
