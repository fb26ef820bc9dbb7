/** From the paths that were named to the things that can be judged. docs/marking.md has the rules. */
import { basename, dirname, join, resolve, sep } from 'node:path';
import { groupBy } from '../../core/grouped';
import { InputError, messageOf } from '../../core/input-error';
import { parseCanvasName, studentOf, type CanvasName } from '../../core/marking/student';
import type { Building, Place, Submission } from '../../core/marking/submission';
import { inWords } from '../../core/text/plural';
import { Allowance } from '../archives/allowance';
import { isArchive } from '../archives/kind';
import { checkBase, isBuildable, isBuiltByApp } from '../build/choice';
import { STANDARD_INPUT } from '../check/log-file';
import {
  BASE_ADVICE,
  hasSources,
  isBuildFolder,
  isKernelFile,
  otherXv6In,
  statOf,
} from '../own-kernel/locate';
import { isDocument, isFolder, isForEyes, isLog, isOtherText, isSavedRun } from './file-kinds';
import { bootsWithin, borrowsBuild, entriesOf, isLink, walk } from './folder-walk';
import { Unpacker } from './unpacker';

/** Archives inside one another, the class's own included. */
export const MAX_NESTING = 4;
/** In one student's folder or archive. */
const MAX_PACKED_FILES = 10;
const MAX_NOTES = 3;

/** What an instructor keeps beside the submissions: the policy, a roster, earlier results. */
const PAPERWORK = /\.(json|csv|tsv|xlsx?)$|^readme(\.|$)/i;
/** Files that make sense only in one folder with the others that a student uploaded. */
const PIECE_OF_TREE = /\.(c|h|S|ld|pl|mk|img)$|^(GNUm|m|M)akefile$|^kernel(memfs)?$|^README$/;
const SCHEDULER_FILES = ['proc.c', 'proc.h', 'trap.c', 'scheduler.c', join('kernel', 'proc.c')];

const ONLY_THE_TEXT =
  'Only this text was judged. The sources beside it were not built: changed files need "check --base".';

export interface Gathering {
  building?: Building;
  /** Gives a folder that lasts until the submissions are no longer needed. */
  scratch: () => string;
  /** Paths that are no submissions, though they lie in the class folder. */
  except?: string[];
  /** Called before each entry of the class is looked into. */
  onEntry?: (done: number, total: number) => void;
}

/** All that these paths hold. If any of it must be built, the compiler is fetched first. */
export async function gatherSubmissions(paths: string[], how: Gathering): Promise<Submission[]> {
  const { building = {} } = how;
  checkBase(building.base);
  const unpacker = new Unpacker(how.scratch);
  try {
    const found = await new Search(how, unpacker, building).among(paths);
    const needsCompiler = (it: Submission): boolean =>
      it.kind === 'build' && isBuiltByApp({ ...it, kernel: it.path });
    if (!found.some(needsCompiler) || (await hasCompiler())) return found;
    return await new Search(how, unpacker, null).among(paths);
  } finally {
    await unpacker.close();
  }
}

async function hasCompiler(): Promise<boolean> {
  try {
    return !!(await (await import('../launch/find-compiler')).findCompiler());
  } catch (error) {
    console.error(messageOf(error));
    return false;
  }
}

/** An entry of a class. `isNamed` if the user gave its path, and so vouches for its links. */
interface Entry extends Place {
  canvas: CanvasName | null;
  nesting: number;
  isNamed?: boolean;
  notes?: string[];
}

/** What one entry may still unpack. */
interface Room {
  allowance: Allowance;
  nesting: number;
}

class Search {
  private readonly whole = Allowance.forClass();
  private readonly except: string[];

  /** `building` is null where there is no compiler. */
  constructor(
    private readonly how: Gathering,
    private readonly unpacker: Unpacker,
    private readonly building: Building | null,
  ) {
    const others = [...(how.except ?? []), building?.base ?? []].flat();
    this.except = others.map((path) => resolve(path));
  }

  async among(paths: string[]): Promise<Submission[]> {
    const named: (Entry | Submission)[] = [];
    for (const path of paths) {
      const name = basename(resolve(path));
      const place = { path, source: path, name, student: studentOf(name, path) };
      const entry = { ...place, canvas: parseCanvasName(name), nesting: 0, isNamed: true };
      named.push(...(await this.entriesIn(entry).catch((error) => [refused(place, error)])));
    }
    return this.inClass(named, this.how.onEntry);
  }

  /** A named folder or archive is a class, unless it is an xv6 tree or has a Canvas name. */
  private async entriesIn(named: Entry): Promise<(Entry | Submission)[]> {
    if (named.path === STANDARD_INPUT) return [{ ...placeOf(named), kind: 'log' }];
    if (named.canvas) return [named];
    let folder = named;
    if (isArchive(named.path)) {
      const { folder: inside, notes } = await this.unpacker.archive(named, this.whole);
      folder = { ...named, ...unwrapped(inside), nesting: 1, notes };
    }
    if (!isFolder(folder.path) || this.isTree(folder.path)) return [folder];
    const entries = this.classIn({ ...folder, name: '' }, folder.nesting);
    const rest = folder.notes?.length ? refused(named, fewOf(folder.notes).join(' ')) : null;
    if (entries.length === 0) return [rest ?? { ...placeOf(named), kind: 'empty' }];
    return rest ? [...entries, rest] : entries;
  }

  private classIn(folder: Place, nesting: number): Entry[] {
    return entriesOf(folder).flatMap((place) => {
      const name = basename(place.path);
      const canvas = parseCanvasName(name);
      const isPaperwork = !canvas && PAPERWORK.test(name) && !isFolder(place.path);
      if (isPaperwork || this.except.includes(resolve(place.path))) return [];
      return { ...place, student: studentOf(name, place.source), canvas, nesting };
    });
  }

  /** A student's uploads stay together, at the place of their first. */
  private async inClass(
    entries: (Entry | Submission)[],
    onEntry?: Gathering['onEntry'],
  ): Promise<Submission[]> {
    const owner = (it: Entry | Submission): unknown =>
      'canvas' in it && it.canvas ? join(dirname(it.path), it.student.key) : it;
    const groups = [...groupBy(entries, owner).values()];
    const found: Submission[] = [];
    for (const [done, group] of groups.entries()) {
      onEntry?.(done, groups.length);
      const [first] = group as [Entry | Submission];
      if ('kind' in first) found.push(first);
      else
        found.push(...(await (first.canvas ? this.inUploads(group as Entry[]) : this.in(first))));
    }
    return found;
  }

  /** A note to the marker, or a lone spin.c, gets a row only if there is nothing else. */
  private async inUploads(uploads: Entry[]): Promise<Submission[]> {
    const pieces = uploads.filter(
      ({ canvas, path }) =>
        PIECE_OF_TREE.test(canvas?.original ?? '') && !isLink(path) && statOf(path)?.isFile(),
    );
    const found = await this.inPieces(pieces);
    for (const upload of uploads)
      if (!pieces.includes(upload)) found.push(...(await this.in(upload)));
    const isAside = ({ kind, path, refusal }: Submission): boolean =>
      kind === 'empty' ? !refusal : kind === 'log' && isOtherText(path);
    return found.every(isAside) ? found : found.filter((it) => !isAside(it));
  }

  private async inPieces(pieces: Entry[]): Promise<Submission[]> {
    const nameOf = ({ canvas }: Entry): string => canvas?.original ?? '';
    const inOrder = pieces.toSorted((a, b) => (a.canvas?.upload ?? 0) - (b.canvas?.upload ?? 0));
    const lead = inOrder.findLast((it) => /^(proc\.c|scheduler\.c|kernel)$/.test(nameOf(it)));
    const first = lead ?? inOrder[0];
    if (!first) return [];
    const names = [...new Set(inOrder.map(nameOf))];
    const notes =
      names.length > 1 ? [`The uploads ${inWords(names)} were taken as one folder.`] : [];
    const late = pieces.find(({ student }) => student.late) ?? first;
    try {
      const path = this.unpacker.together(inOrder.map((it) => [nameOf(it), it.path]));
      const name = names.length > 1 ? `${first.name} and ${names.length - 1} more` : first.name;
      return await this.in({ ...first, student: late.student, path, name, notes, isNamed: false });
    } catch (error) {
      return [refused(first, error)];
    }
  }

  /** Never throws: what goes wrong with one entry is that entry's row. */
  private async in(entry: Entry): Promise<Submission[]> {
    const place = placeOf(entry);
    const room = { allowance: Allowance.forSubmission(this.whole), nesting: entry.nesting };
    if (!entry.isNamed && isLink(place.path))
      return [refused(place, `${place.source} is a link, and links are not followed.`)];
    const isOwnTree = entry.isNamed && !entry.canvas && entry.nesting === 0;
    const coming = isFolder(place.path)
      ? this.inFolder(place, room, isOwnTree)
      : this.inFile(place, room);
    return noted(await coming.catch((error) => [refused(place, error)]), entry.notes ?? []);
  }

  private async inFile(file: Place, room: Room): Promise<Submission[]> {
    const { path, source } = file;
    if (isDocument(path)) return this.unpacker.document(file, this.building);
    if (isForEyes(path))
      throw new InputError(
        `${source} is a picture or a kind of document that cannot be checked. Read it by eye.`,
      );
    if (isSavedRun(path)) return [{ ...file, kind: 'run' }];
    if (!isArchive(path)) return [{ ...file, kind: isKernelFile(path) ? 'build' : 'log' }];
    if (room.nesting >= MAX_NESTING)
      throw new InputError(`${source} lies too deep: archives may be nested ${MAX_NESTING} deep.`);
    const { folder, notes } = await this.unpacker.archive(file, room.allowance);
    const inner = { ...room, nesting: room.nesting + 1 };
    return noted(await this.inFolder(folder, inner), notes);
  }

  /** Its builds, or else its sources, or else its logs and runs, or else its documents. */
  private async inFolder(folder: Place, room: Room, isOwn = false): Promise<Submission[]> {
    const download = this.downloadIn(folder, room);
    if (download) return this.inClass(download);
    if (isOwn && isBuildFolder(folder.path) && bootsWithin(folder.path, sep))
      return [this.toBuild(folder)];

    const { trees, files, unseen } = walk(folder, (path) => this.isTree(path));
    const open = async (isWanted: (path: string) => boolean): Promise<Submission[]> => {
      const wanted = files.filter(({ path }) => isWanted(path));
      const found: Submission[] = [];
      for (const file of wanted.slice(0, MAX_PACKED_FILES))
        found.push(...(await this.inFile(file, room).catch((error) => [refused(file, error)])));
      const passed = wanted[MAX_PACKED_FILES];
      if (passed) unseen.push(`It holds too many files like ${passed.name} to open them all.`);
      return found;
    };
    const code = this.codeIn(trees, folder);
    const documents = await open(isDocument);
    const proved = documents.filter(({ report }) => report);
    if (code.length > 0) return noted([...code, ...proved], unseen);

    const packed = (await open(isArchive)).filter((it) => it.kind !== 'empty' || it.refusal);
    const recorded = files.flatMap((file): Submission[] => {
      if (isSavedRun(file.path)) return [{ ...file, kind: 'run' }];
      return isLog(file.path) ? [{ ...file, kind: 'log' }] : [];
    });
    const paths = trees.map(({ path }) => path);
    const lacksBase = paths.some(hasSources) && !paths.some(otherXv6In);
    const found = [...packed, ...proved, ...noted(recorded, lacksBase ? [ONLY_THE_TEXT] : [])];
    if (found.length > 0) return noted(found, unseen);

    // A tree that can neither boot nor be built is judged too, which says why that is.
    const tree = trees.find(({ path }) => !borrowsBuild(path, folder.path));
    const rest: Submission[] = [
      ...(tree ? [{ ...tree, kind: 'build' as const }] : []),
      ...documents,
    ];
    if (rest.length > 0) return noted(rest, unseen);
    if (files.some(({ path }) => hasChanges(dirname(path))))
      return [refused(folder, `${folder.source} is not a whole xv6. ${BASE_ADVICE}`)];
    if (unseen.length > 0) return [refused(folder, fewOf(unseen).join(' '))];
    const other = files.find(({ path }) => isForEyes(path));
    return other ? this.inFile(other, room) : [{ ...folder, kind: 'empty' }];
  }

  /** Canvas's download, where it lies among other entries. */
  private downloadIn(folder: Place, { nesting }: Room): Entry[] | null {
    if (folder.student.id !== null || this.isTree(folder.path)) return null;
    const entries = this.classIn(unwrapped(folder), nesting);
    return entries.length > 0 && entries.every(({ canvas }) => canvas) ? entries : null;
  }

  private codeIn(trees: Place[], root: Place): Submission[] {
    const all = trees.map((tree) => this.toBuild(tree));
    const builds = all.filter(({ path }) => bootsWithin(path, root.path));
    if (builds.length > 0) return builds;
    const sources = all.filter((it) => this.building && isBuildable({ ...it, kernel: it.path }));
    // A copy that is kept inside the tree, such as backup/proc.c, is no second submission.
    return sources
      .filter(({ path }) => !sources.some((it) => path.startsWith(join(it.path, sep))))
      .map((tree) => ({ ...tree, builder: 'app' }));
  }

  /** A kernel with no sources of its own must not be taken for the base's. */
  private toBuild(tree: Place): Submission {
    const { base, builder } = this.building ?? {};
    return { ...tree, kind: 'build', builder, base: hasChanges(tree.path) ? base : undefined };
  }

  /** Over a base, a change to one of the scheduler's files is enough. */
  private isTree(folder: string): boolean {
    return isBuildFolder(folder) || (this.building?.base !== undefined && hasChanges(folder));
  }
}

function hasChanges(folder: string): boolean {
  return SCHEDULER_FILES.some((name) => statOf(join(folder, name)));
}

/** Zipping a folder puts that one folder into the archive. */
function unwrapped(folder: Place): Place {
  const [only, ...others] = entriesOf(folder);
  return only && others.length === 0 && !isLink(only.path) && isFolder(only.path) ? only : folder;
}

function placeOf({ path, source, name, student }: Place): Place {
  return { path, source, name, student };
}

function refused(place: Place, cause: unknown): Submission {
  return { ...placeOf(place), kind: 'empty', refusal: messageOf(cause) };
}

function noted(found: Submission[], notes: string[]): Submission[] {
  if (notes.length === 0) return found;
  return found.map((it) => ({ ...it, notes: [...(it.notes ?? []), ...fewOf(notes)] }));
}

function fewOf(notes: string[]): string[] {
  const more = notes.length - MAX_NOTES;
  return more > 1 ? [...notes.slice(0, MAX_NOTES), `So were ${more} more left out.`] : notes;
}
