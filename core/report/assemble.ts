import { shortHash, type Source } from '../run/run-spec';
import { captionOf } from './captures';
import { describeChange } from './code/changes';
import type { Draft } from './draft';
import { drawPolicy, policyInWords } from './figures/policy-diagram';
import { drawTimeline } from './figures/timeline';
import { namedMembers, shownCaptures, shownFiles, type Material } from './material';
import { partHeading, type Block, type Report } from './model';
import type { RunSummary } from './run-summary';

const heading = (level: 1 | 2, text: string): Block => ({ kind: 'heading', level, text });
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
      ...implementation(draft),
      heading(1, partHeading('code')),
      ...codeChanges(material),
      heading(1, partHeading('results')),
      ...testResults(material),
      heading(1, partHeading('contributions')),
      ...contributions(draft),
    ]),
  };
}

function implementation({ implementation, policy }: Draft): Block[] {
  const caption = `The policy. ${policyInWords(policy)}`;
  return [...prose(implementation), { kind: 'drawings', drawings: [drawPolicy(policy)], caption }];
}

function codeChanges(material: Material): Block[] {
  const { draft, code } = material;
  const blocks = prose(draft.codeNotes);
  const files = shownFiles(material);
  if (!code || 'problem' in code || files.length === 0) return blocks;
  const key = ' Added lines are marked + and removed lines −, after the old and new line numbers.';
  blocks.push(note(code.changes.origin + (code.changes.bundled ? '' : key)));
  if (files.length > 1) {
    const rows = files.map((file) => [file.path, describeChange(file)]);
    blocks.push({ kind: 'table', head: ['File', 'Lines'], rows });
  }
  for (const file of files) {
    const title = `${file.path} (${code.changes.bundled ? 'bundled' : describeChange(file)})`;
    blocks.push(heading(2, title), { kind: 'code', file });
  }
  return blocks;
}

function testResults(material: Material): Block[] {
  const { run, discussion } = material.draft;
  const captures = shownCaptures(material).map((capture): Block => {
    const { file, width, height } = capture;
    return { kind: 'capture', file, width, height, caption: captionOf(capture) };
  });
  return [
    ...section('Captures', captures),
    ...(run ? results(run) : []),
    ...section('Discussion', prose(discussion)),
  ];
}

function results(run: RunSummary): Block[] {
  const { sentences, rules } = run.verdict;
  const { drawings, caption } = drawTimeline(run);
  const typed = run.commands.length > 0 ? ' Typed at the shell:' : '';
  return [
    heading(2, 'Timeline'),
    note(
      `Recorded from ${describeOrigin(run.source)}, and judged by this policy. ${policyInWords(run.policy)}${typed}`,
    ),
    ...run.commands.map((line): Block => ({ kind: 'command', text: `$ ${line}` })),
    { kind: 'drawings', drawings, caption },
    ...section(
      'Metrics',
      run.metrics.flatMap(({ note: text, head, rows }) => [
        note(text),
        { kind: 'table', head, rows },
      ]),
    ),
    heading(2, 'Verdict'),
    ...sentences.map(note),
    { kind: 'table', ...rules },
  ];
}

function contributions(draft: Draft): Block[] {
  return namedMembers(draft).flatMap(({ name, contribution }) => [
    heading(2, name.trim() || 'Unnamed member'),
    ...prose(contribution),
  ]);
}

export function describeOrigin(source: Source): string {
  const what = {
    bundled: 'the kernel bundled with MLFQ Lab',
    exercise: 'a bundled exercise kernel',
    own: `the kernel in ${source.label}`,
    log: `the console log ${source.label}`,
  };
  return `${what[source.origin]} (${shortHash(source)})`;
}

function section(title: string, blocks: Block[]): Block[] {
  return blocks.length > 0 ? [heading(2, title), ...blocks] : [];
}

/** An empty line starts a paragraph. Nothing else in the student's text has a meaning. */
function prose(text: string): Block[] {
  return text
    .replace(/\r\n?|[\v\f\u2028\u2029]/g, '\n')
    .split(/\n(?:[ \t]*\n)+/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => ({ kind: 'paragraph', text: paragraph.replace(/^\n/, '').trimEnd() }));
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
