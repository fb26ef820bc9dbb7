import { checkLog } from '../../core/check/check-log';
import { unjudged } from '../../core/check/conclude';
import type { CheckResult, Submission } from '../../core/check/output/results';
import type { Verdict } from '../../core/check/verdict';
import { InputError, messageOf } from '../../core/input-error';
import type { Policy } from '../../core/policy/policy';
import { DoesNotBuild, isBuildable, prepare } from '../build/choice';
import { readLogFile, readLogStream } from './log-file';
import { STANDARD_INPUT } from './submissions';

const NOT_REBUILT =
  'This is the kernel file that lay in the folder, which may be older than the sources. "check --build" judges those.';
const NO_SOURCES = 'It has no sources to build, so its own kernel was run.';
const ONLY_THE_LOG =
  'Only this text was judged. The sources beside it were not built: changed files need "check --base".';

/** Never throws: whatever goes wrong with one submission is that submission's result. */
export async function checkSubmission(
  submission: Submission,
  policy: Policy,
): Promise<CheckResult> {
  const judged = await judge(submission, policy).catch((error: unknown) => {
    const prefix = error instanceof InputError ? '' : `${submission.path} could not be checked: `;
    const refused = unjudged(policy, 'unreadable', prefix + messageOf(error));
    return {
      verdict: error instanceof DoesNotBuild ? { ...refused, doesNotBuild: true } : refused,
    };
  });
  return { source: submission.path, kind: submission.kind, ...judged };
}

async function judge(
  submission: Submission,
  policy: Policy,
): Promise<Pick<CheckResult, 'verdict' | 'explanation'>> {
  const { path, kind, base, builder, hasUnbuiltSources } = submission;
  if (kind === 'empty') throw new InputError(`${path} holds no log with tick lines and no build.`);
  if (kind === 'build') {
    // Logs are checked without loading the emulator.
    const { checkBuild } = await import('./check-build');
    const choice = { kernel: path, base, builder };
    const { kernel, maker } = await prepare(choice);
    const test = await checkBuild({ policy, kernel });
    const verdict = noted(
      test.verdict,
      maker ?? (isBuildable(choice) ? NOT_REBUILT : builder === 'app' && NO_SOURCES),
    );
    if (!submission.explains) return { verdict };
    const { explain } = await import('../debugger/explain');
    return { verdict, explanation: await explain(test) };
  }
  const text =
    path === STANDARD_INPUT
      ? await readLogStream(process.stdin, 'Standard input')
      : readLogFile(path);
  return { verdict: noted(checkLog(text, policy), !!hasUnbuiltSources && ONLY_THE_LOG) };
}

function noted(verdict: Verdict, note: string | false): Verdict {
  return note ? { ...verdict, notes: [...verdict.notes, note] } : verdict;
}
