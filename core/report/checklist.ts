import { policySummary } from '../lab/presets';
import type { Policy } from '../policy/policy';
import { shortHash, type Source } from '../run/run-spec';
import { count } from '../text/plural';
import type { CaptureLabel } from './capture-label';
import { shownRuns } from './figure-list';
import { policyInWords } from './figures/policy-diagram';
import { namedMembers, shownCaptures, shownFiles, type Material } from './material';
import type { Part } from './model';
import { ifNotLatest } from './origin';
import { wholeVerdict, type WholeVerdict } from './whole-verdict';

export interface Gap {
  part: Part;
  text: string;
}

/** What is missing or doubtful, in the order of the parts. Empty when the report is complete. */
export function checklist(material: Material): Gap[] {
  const gaps = (part: Part, texts: (string | false)[]): Gap[] =>
    texts.filter((text) => text !== false).map((text) => ({ part, text }));
  const { draft, figures } = material;
  const verdict = wholeVerdict(shownRuns(figures), draft);
  const linksPicture = draft.markdown && /!\[[^\]\n]{0,200}\]\(/.test(draft.implementation);
  return [
    ...gaps('implementation', [
      !draft.implementation.trim() && 'The description is not written.',
      linksPicture && 'A picture that the text links to is not loaded. Choose Add a picture.',
    ]),
    ...gaps('code', codeGaps(material, verdict?.lead.summary.source)),
    ...gaps('results', [...captureGaps(material), ...runGaps(material, verdict)]),
    ...gaps('contributions', memberGaps(material)),
  ];
}

/** Whether `source` is an earlier build than `current`, or not the user's kernel at all. */
export function isOutdated(source: Source | null | undefined, current: Source | null): boolean {
  if (!source || !current || source.hash === current.hash || source.origin === 'log') return false;
  // A look at the bundled kernel does not make the user's own work outdated.
  return current.origin === 'own' || (current.origin === 'bundled' && source.origin === 'bundled');
}

/** A capture that does not say its policy gets the benefit of the doubt. */
export function isByOtherPolicy(label: CaptureLabel | null, policy: Policy): boolean {
  return !!label?.policy && label.policy !== policySummary(policy);
}

/** `judged` is the kernel or log that the verdict is about. */
function codeGaps(material: Material, judged: Source | undefined): (string | false)[] {
  const { code, draft } = material;
  if (!code) return ['No code is chosen. Compare your folder with the xv6 that you started from.'];
  if ('problem' in code) return [code.problem];
  const { bundled, files, skipped, build } = code.changes;
  const tested = judged?.origin === 'own' ? judged : null;
  return [
    files.length === 0 && 'The two versions do not differ. Compare with an earlier one.',
    files.length > 0 && shownFiles(material).length === 0 && 'Every changed file is left out.',
    bundled &&
      !!tested &&
      'The results are from your own kernel, but the code shown is the bundled scheduler.',
    !bundled &&
      ['bundled', 'exercise'].includes(judged?.origin ?? '') &&
      'The code is yours, but the results are from a bundled kernel. Open yours and run the test.',
    !!build?.isOlderThanCode &&
      'The code has changed since its last build, so the results are not from it. Build it and run the test again.',
    !!build?.hash &&
      !!tested &&
      build.hash !== tested.hash &&
      tested.hash === draft.kernel?.hash &&
      'The kernel of this code is not the one that the results are from.',
    ...skipped,
  ];
}

function captureGaps(material: Material): (string | false)[] {
  const { kernel, policy } = material.draft;
  const captures = shownCaptures(material);
  const outdated = captures.filter(({ label }) => isOutdated(label?.source, kernel));
  const older = outdated.filter(({ label }) => label?.source?.origin === kernel?.origin).length;
  const others = outdated.length - older;
  const saved = captures.filter(({ label }) => label?.origin === 'saved').length;
  const empty = captures.filter(({ label }) => label?.showsRun === false).length;
  const byOthers = captures.filter(({ label }) => isByOtherPolicy(label, policy)).length;
  const subject = (amount: number): string => count(amount, 'capture is', 'captures are');
  return [
    captures.length === 0 && 'There is no capture. Run the test and choose Capture.',
    older > 0 && !!kernel && `${subject(older)} ${fromOlderKernel(kernel)}`,
    others > 0 && `${subject(others)} from a bundled kernel, and not from yours.`,
    saved > 0 && `${subject(saved)} from a saved run, and not from a live one.`,
    empty > 0 && `${subject(empty)} from before any job had run.`,
    byOthers > 0 && `${subject(byOthers)} from another policy than the diagram in Part 1 shows.`,
    ...material.unreadable.map((file) => `${file} is not a whole PNG picture, and is left out.`),
  ];
}

function runGaps({ draft, figures }: Material, verdict: WholeVerdict | null): (string | false)[] {
  const { kernel, policy, discussion } = draft;
  const ofEachRun = shownRuns(figures).flatMap(
    ({ id, origin, summary: { source, verdict: own } }, index) => [
      !!kernel &&
        isOutdated(source, kernel) &&
        (source.origin === kernel.origin
          ? `Run ${index + 1} is ${fromOlderKernel(kernel)}`
          : `Run ${index + 1} is from a bundled kernel, and not from yours.`),
      origin === 'saved' && `Run ${index + 1} is a saved run, and not a live one.`,
      origin === 'log' && `Run ${index + 1} is a log, and not a live run.`,
      own.outcome === 'broken' &&
        !verdict?.judged.some((run) => run.id === id) &&
        `Run ${index + 1} breaks a rule.`,
    ],
  );
  if (!verdict) {
    const none = 'No run is chosen for the timeline, the metrics and the verdict.';
    return [none, !discussion.trim() && 'The discussion is not written.'];
  }
  const { lead, judged, outcome, crashed } = verdict;
  return [
    ...ofEachRun,
    !!ifNotLatest(lead.origin, lead.summary.source, kernel) &&
      'The verdict is not about your latest build, which may get another. Run the test and capture it.',
    policyInWords(lead.summary.policy) !== policyInWords(policy) &&
      'The verdict is by another policy than the diagram in Part 1 shows.',
    lead.origin === 'live' &&
      !judged.some(({ test }) => test) &&
      'The test of every rule has not finished on this kernel, so the verdict is of its runs alone.',
    outcome === 'broken' && 'The verdict is that a rule is broken.',
    crashed && 'The verdict is that the kernel crashed or hung.',
    outcome === 'inconclusive' && !crashed && 'The runs show too little for a verdict.',
    !discussion.trim() && 'The discussion is not written.',
  ];
}

function fromOlderKernel(current: Source): string {
  return `from an older kernel than the current one (${shortHash(current)}).`;
}

function memberGaps({ draft }: Material): (string | false)[] {
  const members = namedMembers(draft);
  if (members.length === 0) return ['No member is named.'];
  return members.map(({ name, contribution }, index) =>
    name.trim()
      ? !contribution.trim() && `The contribution of ${name.trim()} is not written.`
      : `Member ${index + 1} has no name.`,
  );
}
