import { citedTrial, type ThoroughResult } from '../../core/check/thorough';
import { stallIn } from '../../core/debugger/stall';
import type { Explanation } from '../../core/debugger/view';
import { InputError, messageOf } from '../../core/input-error';
import type { Question } from '../../core/protocol/debugger';
import { Debugger } from './debugger';

/** The lines behind a test's first finding, or else behind its crash. Never throws: the verdict stands. */
export async function explain({ verdict, trials }: ThoroughResult): Promise<Explanation> {
  const { finding } = verdict;
  const trial = citedTrial({ verdict, trials });
  if (!trial) return { places: [], notes: [] };
  const question: Question = finding
    ? { kind: 'finding', finding }
    : { kind: 'crash', stall: stallIn(trial.run.events) };
  try {
    const session = await Debugger.open(trial.rerun);
    const { suspects, lack } = session.inquire(question);
    const places = suspects.map(({ file, line, function: name, why }) => {
      const source = session.source(file);
      const code = 'text' in source ? source.text.split('\n')[line - 1] : '';
      return { file, line, function: name, why, code: code?.trim() ?? '' };
    });
    const none = places.length === 0 ? [lack ?? 'No line could be tied to this.'] : [];
    return { places, notes: [...none, ...session.problems] };
  } catch (error) {
    const prefix = error instanceof InputError ? '' : 'The run could not be looked into: ';
    return { places: [], notes: [prefix + messageOf(error)] };
  }
}
