/** A proof goes to someone else, and should not tell how the student's computer is laid out. */
import { homedir, tmpdir } from 'node:os';
import type { RunEvent } from '../../core/run/events';
import type { SavedRun } from '../../core/saved-run/saved-run';

const START = String.raw`(?<![\w.\\/~])(?:file:\/\/)?`;
const LETTER = String.raw`[^\s\\/:"<>|*?‘“”\x60]`;
/** A folder's name may have a few spaces, as in "OS lab 2". A file's is taken to have none. */
const FOLDERS = String.raw`(?:${LETTER}{1,255}(?:(?<![.,;)]) (?!~)${LETTER}{1,255}){0,4}[\\/]{1,2}){0,40}`;
const WINDOWS_ROOT = String.raw`[A-Za-z]:[\\/]{1,2}|\\\\(?=[\w$])`;
const HOST_FOLDERS = 'home|Users|root|mnt|media|Volumes|tmp|var|private|usr|opt|afs|nfs|cygdrive';

function pathsFrom(root: string): RegExp {
  return new RegExp(`${START}(?:${root})${FOLDERS}(${LETTER}*)`, 'g');
}

/** Our own sentences name no path of the guest's that has a folder, so any such path is the host's. */
const ANY_PATH = pathsFrom(String.raw`${WINDOWS_ROOT}|~?\/(?=${LETTER}+\/)|~\/`);
/** What the guest prints may name its own files, such as /README. A log may hold a host's prompt. */
export const HOST_PATH = pathsFrom(String.raw`${WINDOWS_ROOT}|\/(?:${HOST_FOLDERS})\/|~\/`);
/** The last part of a home folder is its owner's name. */
const HOME = /[\\/](home|Users)[\\/]+[^\\/]+[\\/]*$/;

/** Keeps only the last part of each path. No line is added or lost, so findings keep their lines. */
export function withoutHostPaths({ source, policy, events }: SavedRun): SavedRun {
  const label = scrub(source.label).split(/[\\/]/).findLast(Boolean) ?? '';
  const { origin, hash, evidence } = source;
  const isLog = origin === 'log';
  const clean = (event: RunEvent): RunEvent => {
    if (event.kind === 'notice') return { ...event, message: scrub(event.message) };
    if (event.kind === 'failure') {
      const details = event.details.map((line) => scrub(line));
      return { ...event, message: scrub(event.message), details };
    }
    if (event.kind === 'command' && isLog) return { ...event, line: scrub(event.line, HOST_PATH) };
    return event.kind === 'console' ? { ...event, text: scrub(event.text, HOST_PATH) } : event;
  };
  return { source: { origin, label, hash, evidence }, policy, events: events.map(clean) };
}

export function scrub(text: string, paths = ANY_PATH): string {
  if (!/[\\/]/.test(text)) return text;
  // These two may lie anywhere, and have any characters.
  const known = [homedir(), tmpdir()].filter((folder) => /[^\\/][\\/]./.test(folder));
  const plain = known.reduce((it, folder) => it.replaceAll(folder, '/home/user'), text);
  return plain.replace(paths, (path, last: string) => (HOME.test(path) ? '~' : last || '~'));
}
