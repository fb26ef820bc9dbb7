import { checkLog } from '../../core/check/check-log';
import { unjudged } from '../../core/check/conclude';
import type { CheckResult, Submission } from '../../core/check/output/results';
import type { Verdict } from '../../core/check/verdict';
import { InputError, messageOf } from '../../core/input-error';
import type { Policy } from '../../core/policy/policy';
import { readLogFile, readLogStream } from './log-file';

export const STANDARD_INPUT = '-';

/** Never throws: whatever goes wrong with one submission is that submission's result. */
export async function checkSubmission(
  submission: Submission,
  policy: Policy,
): Promise<CheckResult> {
  const verdict = await judge(submission, policy).catch((error: unknown) => {
    const prefix = error instanceof InputError ? '' : `${submission.path} could not be checked: `;
    return unjudged(policy, 'unreadable', prefix + messageOf(error));
  });
  return { source: submission.path, kind: submission.kind, verdict };
}

async function judge({ path, kind }: Submission, policy: Policy): Promise<Verdict> {
  if (kind === 'empty') throw new InputError(`${path} holds no log with tick lines and no build.`);
  if (kind === 'build') {
    // Logs are checked without loading the emulator.
    const { checkBuild } = await import('./check-build');
    return (await checkBuild({ policy, kernel: path })).verdict;
  }
  const text =
    path === STANDARD_INPUT
      ? await readLogStream(process.stdin, 'Standard input')
      : readLogFile(path);
  return checkLog(text, policy);
}
