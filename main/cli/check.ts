import type { Command } from 'commander';
import type { CheckResult } from '../../core/check/output/results';
import { InputError } from '../../core/input-error';
import { printableOnly } from '../../core/text/terminal';
import { packagePath } from '../paths';
import { withBuildOptions, type BuildOptions } from './build';
import { EXIT } from './exit-status';
import { policyFromOptions, withPolicyOptions, type PolicyOptions } from './policy-options';

interface CheckOptions extends PolicyOptions, BuildOptions {
  json?: boolean;
  csv?: boolean;
}

/** Names for what this process has open, which mean something else in a worker. */
const OWN_DESCRIPTOR = /^(-|\/dev\/stdin|(\/dev|\/proc\/self)\/fd\/\d+)$/;

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('say which rule a scheduler breaks, and where')
    .argument(
      '<path...>',
      'logs, folders with a build or with sources, folders of those, or - for standard input',
    )
    .option('--json', 'print the results as one JSON object')
    .option('--csv', 'print a header and one row for each submission')
    .option('--thorough', 'changes nothing: every build gets every workload');
  withPolicyOptions(withBuildOptions(command)).action(check);
}

async function check(paths: string[], options: CheckOptions): Promise<void> {
  if (options.json && options.csv) throw new InputError('Choose --json or --csv, not both.');
  const policy = policyFromOptions(options);
  const { checkSubmission } = await import('../check/check-submission');
  const { gatherSubmissions, STANDARD_INPUT } = await import('../check/submissions');
  const { checkInPool } = await import('../check/pool');
  const { startNodeWorker } = await import('../workers/node-worker');
  const { resultsCsv, resultsJson, tally } = await import('../../core/check/output/results');
  const { details, headline } = await import('../../core/check/output/verdict-text');
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new InputError('Standard input (-) can be read only once.');
  }
  const building = { base: options.base, builder: options.build ? 'app' : undefined } as const;
  const submissions = await gatherSubmissions(paths, building);
  const many = submissions.length > 1;
  const asText = !options.json && !options.csv;
  // On a terminal the lines of a text report are progress enough, and must not appear twice.
  const watched = asText && process.stdout.isTTY && process.stderr.isTTY;
  const pooled = checkInPool(
    // A lone log holds up nobody, and is judged sooner than a process starts.
    submissions.filter(
      ({ path, kind }) => kind === 'build' || (many && !OWN_DESCRIPTOR.test(path)),
    ),
    policy,
    { startWorker: () => startNodeWorker(packagePath('dist', 'check.worker.js')) },
  );
  const results: CheckResult[] = [];
  for (const submission of submissions) {
    if (submission.kind === 'build' || (many && !watched)) {
      const name = printableOnly(submission.path);
      console.error(`[${results.length + 1}/${submissions.length}] Checking ${name}`);
    }
    const result = await (pooled.get(submission) ?? checkSubmission(submission, policy));
    results.push(result);
    const unreadable = result.verdict.outcome === 'unreadable';
    if (unreadable && !(many && watched)) console.error(refusal(result));
    if (asText && (many || !unreadable)) {
      console.log([headline(result), ...details(result.verdict, many)].join('\n'));
    }
  }
  process.exitCode = exitStatus(results);
  if (!asText)
    process.stdout.write(options.json ? resultsJson(results, policy) : resultsCsv(results));
  else if (many) console.log(tally(results));
}

export function refusal({ source, verdict }: CheckResult): string {
  const name = source === '-' ? 'Standard input' : source;
  const { summary } = verdict;
  return printableOnly(summary.includes(name) ? summary : `${name}: ${summary}`);
}

export function exitStatus(results: readonly CheckResult[]): number {
  const verdicts = results.map(({ verdict }) => verdict);
  if (verdicts.some(({ outcome }) => outcome === 'unreadable')) return EXIT.badInput;
  if (verdicts.some(({ outcome, crashed }) => outcome === 'broken' || crashed)) return EXIT.failed;
  return verdicts.every(({ outcome }) => outcome === 'follows') ? EXIT.done : EXIT.inconclusive;
}
