import type { JSX } from 'preact';
import { unreachableQueues } from '../../core/lab/implications';
import { rulesOf } from '../../core/lab/rules';
import { showSection } from '../lab/actions';
import { Scroller } from '../lab/Scroller';
import { Pane } from '../shell/Pane';
import { spec } from '../state/machine';
import { Terms } from './Terms';

export function Rules(): JSX.Element {
  const { policy, kernel } = spec.value;
  const unreachable = unreachableQueues(policy);
  return (
    <Pane
      name="Rules in force"
      tools={
        <button class="quiet" onClick={() => showSection('Policy')}>
          Edit policy
        </button>
      }
    >
      <Scroller label="Rules">
        <Terms terms={rulesOf(policy).map(({ name, text }) => [name, text])} />
        {unreachable && (
          <p>
            <b>{unreachable.title}.</b> {unreachable.brief}
          </p>
        )}
        {kernel !== undefined && (
          <p class="muted">
            This is how the bundled kernel reads the policy. Where the handout is silent, as on the
            order after a boost, your kernel may choose otherwise.
          </p>
        )}
      </Scroller>
    </Pane>
  );
}
