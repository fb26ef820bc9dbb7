/** Turns the body of a DOCX into the lines that a reader would see, page by page. */
import { GAP, MAX_CHARACTERS, MAX_PAGES, tooLong } from './document';

/** Names come without their prefixes. */
export interface XmlListener {
  open(name: string, attributes: Record<string, string>): void;
  close?(name: string): void;
  text(text: string): void;
}

/** Word notes where each page began when it last laid the text out. A typed break is one of those. */
const [TYPED_BREAK, NOTED_BREAK] = [Symbol('typed'), Symbol('noted')];
type Item = string | typeof TYPED_BREAK | typeof NOTED_BREAK;

/** Tracked deletions, former formatting, a drawing's second copy for old programs, and tab stops. */
const UNSEEN = new Set(['del', 'moveFrom', 'rPrChange', 'pPrChange', 'Fallback', 'tabs']);
/** What places a paragraph. Where that changes, as from one frame to the next, so may the run. */
const PLACEMENT = new Set(['framePr', 'pStyle', 'spacing', 'ind', 'pBdr']);
const CHARACTERS = new Map([
  ['tab', '\t'],
  ['ptab', '\t'],
  ['noBreakHyphen', '-'],
  // A character of a symbol font, which may be an ellipsis or an arrow.
  ['sym', '\ufffd'],
]);

export class DocxText implements XmlListener {
  private items: Item[] = [];
  /** The items of whatever holds the table cell that is being read. */
  private readonly outer: Item[][] = [];
  private readonly rows: Item[][][] = [];
  private readonly path: string[] = [];
  private line = '';
  /** How deep the open element is that hides all in it. */
  private unseenFrom = Infinity;
  private isRunHidden = false;
  /** Whether something that is not seen was taken out of this line. */
  private isThinned = false;
  private endsSection = false;
  private placement = '';
  private lastPlacement: string | undefined;
  private lastColumn = 0;
  private characters = 0;
  private pictures = 0;

  constructor(private readonly file: string) {}

  open(name: string, attributes: Record<string, string>): void {
    const parent = this.path.at(-1);
    if (this.path.push(name) > this.unseenFrom) return;
    const isOn = !/^(0|false|off)$/.test(attributes['w:val'] ?? '');
    if (UNSEEN.has(name)) {
      this.unseenFrom = this.path.length;
      this.isThinned ||= name === 'del' || name === 'moveFrom';
    } else if (PLACEMENT.has(name) && parent === 'pPr') {
      this.placement += name + JSON.stringify(attributes);
    } else if (name === 'p') this.placement = '';
    else if (name === 'r') this.isRunHidden = false;
    else if (name === 'vanish' && this.path.at(-3) === 'r') this.isRunHidden = isOn;
    else if (name === 'br' || name === 'cr') this.breakOf(attributes['w:type']);
    else if (name === 'lastRenderedPageBreak') this.mark(NOTED_BREAK);
    else if (name === 'pageBreakBefore' && isOn) this.mark(TYPED_BREAK);
    else if (name === 'sectPr' && parent === 'pPr') this.endsSection = true;
    else if (name === 'tr') this.rows.push([]);
    else if (name === 'tc') this.openCell();
    else if (name === 'blip' || name === 'imagedata') this.pictures++;
    else if (isSetApart(name)) this.mark(GAP);
    else this.add(CHARACTERS.get(name) ?? '');
  }

  close(name: string): void {
    const depth = this.path.length;
    this.path.pop();
    if (depth === this.unseenFrom) this.unseenFrom = Infinity;
    else if (depth > this.unseenFrom) return;
    else if (name === 'p') this.closeParagraph();
    else if (name === 'tc') this.closeCell();
    else if (name === 'tr') this.closeRow();
    else if (isSetApart(name)) this.mark(GAP);
  }

  text(text: string): void {
    if (this.path.at(-1) === 't' && this.path.length < this.unseenFrom) {
      this.add(text.replace(/[\r\n]+/g, ' '));
    }
  }

  finish(): { pages: string[]; pictures: number; wasLaidOut: boolean } {
    let page: string[] = [];
    const pages = [page];
    let followsTypedBreak = false;
    for (const item of this.items) {
      if (typeof item === 'string') {
        if (item !== GAP || page.at(-1) !== GAP) page.push(item);
        followsTypedBreak &&= item === '';
        continue;
      }
      const isSameBreak = item === NOTED_BREAK && followsTypedBreak;
      if (!isSameBreak && pages.push((page = [])) > MAX_PAGES) throw tooLong(this.file, 'pages');
      followsTypedBreak = item === TYPED_BREAK;
    }
    const wasLaidOut = this.items.includes(NOTED_BREAK);
    return { pages: pages.map((lines) => lines.join('\n')), pictures: this.pictures, wasLaidOut };
  }

  private add(text: string): void {
    if (text === '') return;
    if (this.placement !== (this.lastPlacement ?? this.placement)) this.mark(GAP);
    this.lastPlacement = this.placement;
    if (this.isRunHidden) this.isThinned = true;
    else this.line += text;
    this.count(text.length);
  }

  private count(characters: number): void {
    if ((this.characters += characters) > MAX_CHARACTERS) throw tooLong(this.file, 'characters');
  }

  private endLine(): void {
    // Lines that were struck out leave a gap, like any others that were left out.
    this.items.push(this.line === '' && this.isThinned ? GAP : this.line);
    [this.line, this.isThinned] = ['', false];
    this.count(1);
  }

  private mark(item: Item): void {
    if (this.line !== '') this.endLine();
    this.items.push(item);
    this.count(1);
  }

  private breakOf(type: string | undefined): void {
    if (type === 'page') this.mark(TYPED_BREAK);
    else if (type === 'column') this.mark(GAP);
    else this.endLine();
  }

  private closeParagraph(): void {
    this.endLine();
    if (this.endsSection) this.mark(GAP);
    this.endsSection = false;
  }

  private openCell(): void {
    this.outer.push(this.items);
    this.items = [];
  }

  private closeCell(): void {
    this.rows.at(-1)?.push(this.items);
    this.items = this.outer.pop() ?? [];
  }

  /** A row of one-line cells is one line. Otherwise each cell stands apart. */
  private closeRow(): void {
    const cells = this.rows.pop() ?? [];
    const texts = cells.map((cell) => cell.filter((item) => typeof item === 'string'));
    const filled = texts.filter((lines) => lines.some((line) => line !== ''));
    const column = texts.findIndex((lines) => lines === filled[0]);
    if (column !== this.lastColumn) this.items.push(GAP);
    this.lastColumn = column;

    // A row that runs over the end of a page has the break in each of its cells.
    const isBreak = (item: Item): boolean => typeof item !== 'string';
    const counts = cells.map((cell) => cell.filter(isBreak).length);
    const most = counts.indexOf(counts.reduce((a, b) => Math.max(a, b), 0));
    if (filled.every((lines) => lines.length === 1)) {
      const breaks = cells[most]?.filter(isBreak) ?? [];
      for (const item of [...breaks, filled.join('\t')]) this.items.push(item);
      return;
    }
    for (const [index, cell] of cells.entries()) {
      if (cell.every((item) => item === '')) continue;
      for (const item of [GAP, ...cell, GAP]) {
        this.items.push(isBreak(item) && index !== most ? GAP : item);
      }
      this.count(2);
    }
  }
}

/** Pictures, text boxes and tables, whose lines do not go on from those round them. */
function isSetApart(name: string): boolean {
  return ['drawing', 'pict', 'object', 'txbxContent', 'tbl', 'altChunk'].includes(name);
}
