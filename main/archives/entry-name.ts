/** What an entry may be called on a disk. The rules are Windows's and POSIX's together, everywhere. */
import { MAX_PATH_DEPTH } from './allowance';

/** A file system allows 255, and a number may be added to tell two names apart. */
const MAX_PART_BYTES = 240;
const MAX_PATH_BYTES = 700;
const RESERVED = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;
/** What Windows forbids, and what would drive a terminal or turn a name round on the screen. */
const UNFIT = /[<>:"|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
const CLUTTER = /(^|[/\\])((\.git|__MACOSX|node_modules)([/\\]|$)|\._)/;

/** What tools leave in an archive, and nothing here reads. */
export function isClutter(name: string): boolean {
  return CLUTTER.test(name);
}

/** The parts of a path that stays inside a folder, or else why the name is refused. */
export function partsOf(name: string): string[] | { refusal: string } {
  // Some zip programs on Windows write backslashes.
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.');
  // Windows drops the dots and spaces that end a name.
  const leaves = /^([/\\]|[a-z]:)/i.test(name) || parts.some((part) => /^[. ]+$/.test(part));
  const isLong =
    Buffer.byteLength(name) > MAX_PATH_BYTES ||
    parts.some((part) => Buffer.byteLength(part) > MAX_PART_BYTES);
  const refusal =
    (leaves && 'its path leads out of the archive') ||
    (isLong && 'its name is too long') ||
    (parts.length > MAX_PATH_DEPTH && `it lies over ${MAX_PATH_DEPTH} folders deep`) ||
    (parts.some((part) => RESERVED.test(part)) && 'Windows keeps that name for a device');
  if (refusal) return { refusal };
  return parts.map((part) => part.normalize().replace(UNFIT, '_').replace(/[. ]$/, '_'));
}

/** One part of a path, that can be unpacked anywhere and is not hidden. */
export function folderName(name: string): string {
  const last = name.split(/[\\/]/).findLast(Boolean) ?? '';
  const parts = partsOf(last.slice(0, 60));
  const [part] = 'refusal' in parts ? [] : parts;
  return !part || part.startsWith('.') || isClutter(part) ? 'project' : part;
}

/** For a sentence. */
export function shownName(name: string): string {
  const short = name.length > 120 ? `${name.slice(0, 60)}…${name.slice(-60)}` : name;
  return short.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '?');
}
