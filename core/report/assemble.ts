import { samePolicy } from '../lab/presets';
import { inWords } from '../text/plural';
import { describeChange } from './code/changes';
import type { Draft } from './draft';
import {
  captionOf,
  partOf,
  runsAround,
  shownRuns,
  type Capture,
  type RunFigure,
} from './figure-list';
import { drawPolicy, policyInWords } from './figures/policy-diagram';
import { drawTimeline } from './figures/timeline';
import { markdownProse } from './markdown';
import { namedMembers, noteOn, shownFiles, type Material } from './material';
import { partHeading, type Block, type Report } from './model';
import { describeOrigin, ifNotLatest, originOfSource } from './origin';
import { plainProse } from './prose';
import { wholeVerdict, type WholeVerdict } from './whole-verdict';

const heading = (level: 1 | 2 | 3, text: string): Block => ({ kind: 'heading', level, text });
const note = (text: string): Block => ({ kind: 'note', text });

/** `date` is the day of the export, as it is to be printed. */
export function assembleReport(material: Material, date: string): Report {
  const { draft } = material;
  const authors = draft.members.map(({ name }) => name.trim()).filter(Boolean);
  return {
    title: draft.title.trim() || 'Report',
    byline: [authors.join(', '), draft.course.trim(), date].filter(Boolean),
    authors,
    paper: draft.paper,
    blocks: numberFigures([
      heading(1, partHeading('implementation')),
      ...implementation(material),
      heading(1, partHeading('code')),
      ...codeChanges(material),
      heading(1, partHeading('results')),
      ...testResults(material),
      heading(1, partHeading('contributions')),
      ...contributions(draft),
    ]),
  };
}

function implementation({ draft, figures }: Material): Block[] {
  const { policy } = draft;
  const pictures = figures
    .filter((figure) => figure.kind === 'picture')
    .filter((it) => it.included && partOf(it) === 'implementation');
  const caption = `The policy. ${policyInWords(policy)}`;
  const diagram: Block = { kind: 'drawings', drawings: [drawPolicy(policy)], caption };
  return [
    ...prose(draft, draft.implementation, 1),
    ...pictures.flatMap((it) => [...leading(prose(draft, it.text, 1)), picture(it, captionOf(it))]),
    ...(draft.withDiagram ? [diagram] : []),
  ];
}

function codeChanges(material: Material): Block[] {
  const { draft, code } = material;
  const blocks = prose(draft, draft.codeNotes, 1);
  const files = shownFiles(material);
  if (!code || 'problem' in code || files.length === 0) return blocks;
  const key = ' Added lines are marked + and removed lines −, after the old and new line numbers.';
  blocks.push(note(code.changes.origin + (code.changes.bundled ? '' : key)));
  const omitted = code.changes.files.filter((file) => !files.includes(file));
  if (omitted.length > 0)
    blocks.push(note(`Also changed, and not shown: ${inWords(omitted.map(({ path }) => path))}.`));
  if (files.length > 1) {
    const rows = files.map((file) => [file.path, describeChange(file)]);
    blocks.push({ kind: 'table', head: ['File', 'Lines'], rows });
  }
  return blocks.concat(
    files.flatMap((file): Block[] => [
      heading(2, `${file.path} (${code.changes.bundled ? 'bundled' : describeChange(file)})`),
      ...prose(draft, noteOn(file.path, draft), 2),
      { kind: 'code', file },
    ]),
  );
}

function testResults({ draft, figures }: Material): Block[] {
  const shown = figures.filter((it) => it.included && partOf(it) === 'results');
  const runs = shownRuns(shown);
  const verdict = wholeVerdict(runs, draft);
  const sections = runsAround(shown);
  const blocks = shown.flatMap((figure, index): Block[] => {
    const run = sections[index];
    const title = run ? `Run ${runs.indexOf(run) + 1}: ${captionOf(run)}` : 'Pictures';
    const opening = run === sections[index - 1] ? [] : [heading(2, title)];
    const text = leading(prose(draft, figure.text, 2));
    if (figure.kind === 'run') return [...opening, ...text, ...results(figure, draft, verdict)];
    if (run && run === shown[index - 1]) opening.push(heading(3, 'Captures'));
    return [...opening, ...text, picture(figure, withOrigin(figure, draft))];
  });
  return [
    ...blocks,
    ...section(2, 'Verdict', verdict ? printed(verdict) : []),
    ...section(2, 'Discussion', prose(draft, draft.discussion, 2)),
  ];
}

function picture({ file, width, height }: Capture, caption: string): Block {
  return { kind: 'capture', file, width, height, caption };
}

/** The origin follows even a caption that the user typed, so that no wording can hide it. */
function withOrigin(capture: Capture, { kernel }: Draft): string {
  const { label } = capture;
  const caption = captionOf(capture);
  const sentence = /[.!?]$/.test(caption) ? caption : `${caption}.`;
  if (!label || label.addedTo) return `${sentence} Added by the authors, and not taken by the app.`;
  if (!label.source) return caption;
  const origin = label.origin ?? originOfSource(label.source);
  return `${sentence} From ${describeOrigin(origin, label.source)}.${ifNotLatest(origin, label.source, kernel)}`;
}

function results(run: RunFigure, draft: Draft, verdict: WholeVerdict | null): Block[] {
  const { summary } = run;
  const { policy, commands, metrics } = summary;
  const isDrawn = samePolicy(policy, draft.policy) && draft.withDiagram;
  const byPolicy = isDrawn ? 'the policy of Part 1.' : `this policy. ${policyInWords(policy)}`;
  const from = `From ${describeOrigin(run.origin, summary.source)}.${ifNotLatest(run.origin, summary.source, draft.kernel)} Judged by ${byPolicy}`;
  const alone = ` The verdict on this run alone: ${summary.verdict.sentences[0] ?? ''}`;
  const tables = metrics.flatMap(({ note: text, head, rows }): Block[] => [
    note(text),
    { kind: 'table', head, rows },
  ]);
  return [
    note(from + (verdict?.judged.includes(run) ? '' : alone)),
    ...commands.map((line): Block => ({ kind: 'command', text: `$ ${line}` })),
    { kind: 'drawings', ...drawTimeline(summary) },
    ...section(3, 'Metrics', run.withMetrics ? tables : []),
    ...section(3, 'Console', run.withConsole ? consoleText(run) : []),
  ];
}

function consoleText({ console: { lines, total } }: RunFigure): Block[] {
  if (lines.length === 0) return [];
  const [kept, all] = [lines.length, total].map((number) => number.toLocaleString('en'));
  const cut = total > lines.length ? [note(`These are the first ${kept} of ${all} lines.`)] : [];
  return [...cut, { kind: 'console', lines }];
}

function printed({ basis, sentences, rules }: WholeVerdict): Block[] {
  return [note(basis), ...sentences.map(note), { kind: 'table', ...rules }];
}

function contributions(draft: Draft): Block[] {
  return namedMembers(draft).flatMap(({ name, contribution }) => [
    heading(2, name.trim() || 'Unnamed member'),
    ...prose(draft, contribution, 2),
  ]);
}

function section(level: 2 | 3, title: string, blocks: Block[]): Block[] {
  return blocks.length > 0 ? [heading(level, title), ...blocks] : [];
}

function prose({ markdown }: Draft, text: string, under: 1 | 2): Block[] {
  return markdown ? markdownProse(text, under) : plainProse(text);
}

/** What introduces a figure must not be left under the one before it. */
function leading(blocks: Block[]): Block[] {
  const last = blocks.at(-1);
  return last?.kind === 'paragraph' ? blocks.with(-1, { ...last, staysWithNext: true }) : blocks;
}

function numberFigures(blocks: Block[]): Block[] {
  let count = 0;
  return blocks.map((block) =>
    'caption' in block ? { ...block, caption: `Figure ${++count}. ${block.caption}` } : block,
  );
}

export function printedDate(day: Date): string {
  return day.toLocaleDateString('en-GB', { day: 'numeric', month: 'long', year: 'numeric' });
}
