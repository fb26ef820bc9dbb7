/** A page has tab stops of its own, so tabs would not line up there as they do on screen. */
export function expandTabs(line: string, width: number): string {
  return line
    .split('\t')
    .reduce((done, part) => done + ' '.repeat(width - (done.length % width)) + part);
}
