import { standardKeymap } from '@codemirror/commands';
import { cpp } from '@codemirror/lang-cpp';
import { search, searchKeymap } from '@codemirror/search';
import {
  Compartment,
  EditorState,
  RangeSet,
  type Extension,
  type Range,
  type Text,
} from '@codemirror/state';
import {
  Decoration,
  drawSelection,
  EditorView,
  gutter,
  GutterMarker,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  WidgetType,
} from '@codemirror/view';
import type { MarkedLine } from '../../../core/debugger/view';
import { changeText, withoutRepeats } from '../../debugger/wording';
import { look } from './look';

/** What is drawn over one file's text. Lines count from 1. */
export interface Marks {
  ran: MarkedLine[];
  /** The line that is about to run. */
  next: number | null;
  /** The line to keep in view, which is mostly that one. */
  shown: number;
}

/** How close to the edge, in lines, the shown line may come before the text scrolls. */
const EDGE_LINES = 2;

/** A source file that can only be read, with the lines that ran marked. */
export class Listing {
  private readonly view: EditorView;
  private readonly marking = new Compartment();
  private text: { file: string; text: string } | null = null;
  private ran: MarkedLine[] = [];

  constructor(
    parent: HTMLElement,
    private readonly onChoose?: (line: MarkedLine) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  show(source: { file: string; text: string }, marks: Marks): void {
    const { view } = this;
    const isNew = source !== this.text;
    if (isNew)
      view.setState(EditorState.create({ doc: source.text, extensions: this.setUp(source.file) }));
    [this.text, this.ran] = [source, marks.ran];
    const { doc } = view.state;
    const anchor = doc.line(Math.min(Math.max(marks.shown, 1), doc.lines)).from;
    // Text that holds still is easier to follow than text that is centred at every step.
    const y = isNew || !this.isInView(anchor) ? 'center' : 'nearest';
    view.dispatch({
      selection: { anchor },
      effects: [
        this.marking.reconfigure(drawn(doc, marks)),
        EditorView.scrollIntoView(anchor, { y }),
      ],
    });
  }

  destroy(): void {
    this.view.destroy();
  }

  private isInView(position: number): boolean {
    const { scrollDOM, defaultLineHeight } = this.view;
    const { top, bottom } = this.view.lineBlockAt(position);
    const [from, edge] = [scrollDOM.scrollTop, EDGE_LINES * defaultLineHeight];
    return top >= from + edge && bottom <= from + scrollDOM.clientHeight - edge;
  }

  private choose(position: number): boolean {
    const { number } = this.view.state.doc.lineAt(position);
    const marked = this.ran.find(({ line }) => line === number);
    if (marked) this.onChoose?.(marked);
    return marked !== undefined;
  }

  private setUp(file: string): Extension {
    const click = (view: EditorView, event: MouseEvent): void => {
      const isSelecting = !view.state.selection.main.empty;
      if (!isSelecting) this.choose(view.lineBlockAtHeight(event.clientY - view.documentTop).from);
    };
    return [
      this.marking.of([]),
      lineNumbers({ domEventHandlers: { click: (_, { from }) => this.choose(from) } }),
      EditorState.readOnly.of(true),
      EditorView.lineWrapping,
      drawSelection(),
      highlightSpecialChars(),
      search({ top: true }),
      /\.[ch]$/.test(file) ? cpp() : [],
      look(),
      keymap.of([
        { key: 'Enter', run: ({ state }) => this.choose(state.selection.main.head) },
        ...standardKeymap,
        // That one key is the window's, for its theme.
        ...searchKeymap.filter(({ key }) => key !== 'Mod-Shift-l'),
      ]),
      EditorView.domEventHandlers({ click: (event, view) => click(view, event) }),
      EditorView.contentAttributes.of({
        'aria-label': file,
        ...(this.onChoose && {
          'aria-label': `${file}, as it was compiled`,
          'aria-description': 'Enter on a line that ran goes to the moment when it did.',
        }),
        tabindex: '0',
      }),
    ];
  }
}

function drawn(doc: Text, { ran, next, shown }: Marks): Extension {
  const exists = (line: number | null): line is number =>
    line !== null && line >= 1 && line <= doc.lines;
  const styled = (line: number | null, name: string): Range<Decoration>[] =>
    exists(line) ? [Decoration.line({ class: name }).range(doc.line(line).from)] : [];
  const decorations = [
    ...ran.flatMap(({ line }) => styled(line, 'line-ran')),
    ...ran
      .filter(({ line, times, changes }) => exists(line) && (times > 1 || changes.length > 0))
      .map((it) =>
        Decoration.widget({ widget: new Facts(it), side: 1 }).range(doc.line(it.line).to),
      ),
    ...styled(next, 'line-next'),
    ...(shown === next ? [] : styled(shown, 'line-shown')),
  ];
  const arrows = RangeSet.of(exists(next) ? [ARROW.range(doc.line(next).from)] : []);
  return [
    EditorView.decorations.of(Decoration.set(decorations, true)),
    gutter({ class: 'next-gutter', markers: () => arrows }),
  ];
}

class Arrow extends GutterMarker {
  override toDOM(): Node {
    return element('next-arrow', '');
  }
}

const ARROW = new Arrow();

/** How often a line ran and what it changed, at its end. */
class Facts extends WidgetType {
  private readonly changes: string[];
  private readonly times: number;

  constructor({ times, changes }: MarkedLine) {
    super();
    [this.times, this.changes] = [times, withoutRepeats(changes).map(changeText)];
  }

  override eq(other: Facts): boolean {
    return other.times === this.times && other.changes.join() === this.changes.join();
  }

  override ignoreEvent(): boolean {
    return false;
  }

  override toDOM(): HTMLElement {
    const facts = element('line-facts', '');
    if (this.times > 1) facts.append(element('line-times', `×${this.times}`));
    facts.append(...this.changes.map((text) => element('line-change', text)));
    return facts;
  }
}

function element(className: string, textContent: string): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent });
}
