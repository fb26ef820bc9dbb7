import type { JSX } from 'preact';
import { DropDown } from '../shell/DropDown';
import { Pane } from '../shell/Pane';
import { shortcutText } from '../state/commands';
import { attempt } from '../state/messages';
import { Answer, Question } from './Exercise';
import { exercise, exerciseOffers, guess } from './exercises';
import { openLog, pasteLog } from './logs';
import { testThoroughly, thoroughStep } from './thorough';
import { judged } from './verdict';
import { VerdictBody } from './VerdictBody';

const LOG_OFFERS = [
  { label: 'Open a log…', run: openLog },
  { label: 'Paste a log', run: pasteLog },
];

export function VerdictPane(): JSX.Element {
  const current = exercise.value;
  const asking = current && guess.value === null;
  return (
    <Pane name="Verdict" tools={<Tools />}>
      <div class="verdict" tabIndex={0} role="group" aria-label="Rules and findings">
        {current && (asking ? <Question exercise={current} /> : <Answer exercise={current} />)}
        {!asking && judged.value && <VerdictBody {...judged.value} />}
      </div>
    </Pane>
  );
}

function Tools(): JSX.Element {
  return (
    <div class="verdict-tools">
      <button
        title={`Try this kernel with workloads for every rule (${shortcutText('test-thoroughly')})`}
        disabled={thoroughStep.value !== null}
        onClick={() => attempt(testThoroughly)}
      >
        Test thoroughly
      </button>
      <DropDown items={LOG_OFFERS}>Log</DropDown>
      <DropDown items={exerciseOffers.value}>Find the bug</DropDown>
    </div>
  );
}
