import { Budget, MalformedError } from './byte-reader';
import { readForm, textOf, unitsOf, type Unit, type Value } from './dwarf-forms';
import type { Elf } from './elf';

export interface SourceLine {
  /** Without its folder. */
  file: string;
  /** 0 for code that clang merged from several lines. */
  line: number;
}

interface Header {
  instructionSize: number;
  lineBase: number;
  lineRange: number;
  /** How many operands each standard opcode takes. Special opcodes come after these. */
  operandCounts: Uint8Array;
  files: Value[];
  startsAsStatement: boolean;
}

export interface Row {
  address: number;
  file: number;
  line: number;
  isStatement: boolean;
  endsSequence: boolean;
}

export interface LineProgram {
  /** In `.debug_line`, which is how other records name it. */
  offset: number;
  files: Value[];
  rows: Row[];
}

const MAX_STEPS = 4_000_000;
/** An xv6 kernel has about 10,000. */
const MAX_ROWS = 500_000;
const [CONTENT_PATH, CONTENT_FOLDER] = [1, 2];

/** The source line of each code address, or null where the tables have none. */
export function sourceLinesOf({ sections }: Elf, addresses: number[]): (SourceLine | null)[] {
  const budget = new Budget(MAX_STEPS, 'line records');
  const found: (SourceLine | null)[] = addresses.map(() => null);
  for (const unit of unitsOf(sections, '.debug_line')) {
    const header = readHeader(unit, budget);
    let previous: Row | null = null;
    for (const row of runProgram(unit, header, budget)) {
      for (const [index, address] of addresses.entries()) {
        if (previous && !found[index] && previous.address <= address && address < row.address) {
          const file = textOf(header.files[previous.file]).replace(/.*[/\\]/s, '');
          found[index] = { file, line: previous.line };
        }
      }
      previous = row.endsSequence ? null : row;
    }
  }
  return found;
}

/** The files of each line table, by the table's offset. Other records name a file by its place here. */
export function sourcePathsOf({ sections }: Elf): Map<number, Value[]> {
  const budget = new Budget(MAX_STEPS, 'line records');
  const units = unitsOf(sections, '.debug_line');
  return new Map(units.map((unit) => [unit.start, readHeader(unit, budget).files]));
}

export function readLinePrograms({ sections }: Elf): LineProgram[] {
  const budget = new Budget(MAX_STEPS, 'line records');
  const room = new Budget(MAX_ROWS, 'lines');
  return unitsOf(sections, '.debug_line').map((unit) => {
    const header = readHeader(unit, budget);
    const rows = Array.from(runProgram(unit, header, budget), (row) => {
      room.spend();
      return row;
    });
    return { offset: unit.start, files: header.files, rows };
  });
}

/** With `/`, and from the folder in which the compiler ran if the file lies there. */
export function pathFrom(folder: string, file: string): string {
  const [prefix, whole] = [`${folder}/`.replaceAll('\\', '/'), file.replaceAll('\\', '/')];
  const inside = folder && whole.startsWith(prefix) ? whole.slice(prefix.length) : whole;
  const parts: string[] = [];
  for (const part of inside.split('/')) {
    if (part === '..' && !['..', ''].includes(parts.at(-1) ?? '')) parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

function readHeader(unit: Unit, budget: Budget): Header {
  const { reader, version } = unit;
  if (version === 5) reader.take(2);
  const programStart = reader.u32() + reader.position;
  const instructionSize = reader.u8();
  if (version >= 4) reader.u8();
  const startsAsStatement = reader.u8() > 0;
  const [lineBase, lineRange, opcodeBase] = [(reader.u8() << 24) >> 24, reader.u8(), reader.u8()];
  if (lineRange === 0 || opcodeBase === 0) throw new MalformedError('a line table is not valid');
  const operandCounts = reader.take(opcodeBase - 1);
  const files =
    version === 5 ? readPaths(unit, budget, readPaths(unit, budget)) : readOldFiles(unit, budget);
  reader.seek(programStart);
  return { instructionSize, lineBase, lineRange, operandCounts, files, startsAsStatement };
}

/** DWARF 5 describes its lists of folders and of files in the same way. */
function readPaths(unit: Unit, budget: Budget, folders: Value[] = []): Value[] {
  const { reader } = unit;
  const columns = Array.from(
    { length: reader.u8() },
    () => [reader.uleb(), reader.uleb()] as const,
  );
  const count = reader.uleb();
  budget.spend(count * (columns.length + 8));
  const pathColumn = columns.findIndex(([content]) => content === CONTENT_PATH);
  const folderColumn = columns.findIndex(([content]) => content === CONTENT_FOLDER);
  return Array.from({ length: count }, () => {
    const row = columns.map(([, form]) => readForm(unit, form));
    const folder = row[folderColumn];
    return pathOf(typeof folder === 'number' ? folders[folder] : null, row[pathColumn]);
  });
}

/** Before DWARF 5, files and folders count from 1. */
function readOldFiles({ reader }: Unit, budget: Budget): Value[] {
  const folders: Value[] = [null];
  for (let name = reader.string(); name; name = reader.string()) {
    const folder = name;
    budget.spend(8);
    folders.push(() => folder);
  }
  const files: Value[] = [null];
  for (let name = reader.string(); name; name = reader.string()) {
    const file = name;
    budget.spend(8);
    files.push(pathOf(folders[reader.uleb()], () => file));
    for (let unused = 0; unused < 2; unused++) reader.uleb();
  }
  return files;
}

function pathOf(folder: Value | undefined, file: Value | undefined): Value {
  return () => {
    const [start, name] = [textOf(folder), textOf(file)];
    return start === '' || /^([a-z]:)?[/\\]/i.test(name) ? name : `${start}/${name}`;
  };
}

function* runProgram({ reader }: Unit, header: Header, budget: Budget): Generator<Row> {
  const { instructionSize, lineBase, lineRange, operandCounts, startsAsStatement } = header;
  const opcodeBase = operandCounts.length + 1;
  const advance = (opcode: number): number =>
    Math.floor((opcode - opcodeBase) / lineRange) * instructionSize;
  let [address, file, line, isStatement] = [0, 1, 1, startsAsStatement];
  while (!reader.done) {
    budget.spend();
    const opcode = reader.u8();
    if (opcode >= opcodeBase) {
      address += advance(opcode);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      yield { address, file, line, isStatement, endsSequence: false };
    } else if (opcode === 0) {
      const end = reader.uleb() + reader.position;
      const extended = reader.u8();
      if (extended === 1) {
        yield { address, file, line, isStatement, endsSequence: true };
        [address, file, line, isStatement] = [0, 1, 1, startsAsStatement];
      } else if (extended === 2) address = reader.u32();
      reader.seek(end);
    } else if (opcode === 1) yield { address, file, line, isStatement, endsSequence: false };
    else if (opcode === 2) address += reader.uleb() * instructionSize;
    else if (opcode === 3) line += reader.sleb();
    else if (opcode === 4) file = reader.uleb();
    else if (opcode === 6) isStatement = !isStatement;
    else if (opcode === 8) address += advance(255);
    else if (opcode === 9) address += reader.u16();
    else for (let left = operandCounts[opcode - 1] ?? 0; left > 0; left--) reader.uleb();
  }
}
