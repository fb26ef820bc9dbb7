import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { readPolicySource } from '../../core/protocol/lab';
import type { Token } from '../../core/report/code/changes';
import { call } from '../gateway';
import { Scroller } from '../lab/Scroller';
import { Pane } from '../shell/Pane';
import { attempt } from '../state/messages';

const source = signal<Token[][] | null>(null);

export function PolicySource(): JSX.Element {
  useEffect(() => {
    void attempt(async () => (source.value ??= await call(readPolicySource)));
  }, []);
  return (
    <Pane name="The bundled policy’s source" tools={<code class="source-name">sched/mlfq.c</code>}>
      <Scroller label="Source code">
        <pre class="source">
          {source.value?.map((tokens, line) => (
            <span key={line}>
              {tokens.map(({ text, syntax }, index) => (
                <span key={index} class={`syntax-${syntax}`}>
                  {text}
                </span>
              ))}
              {'\n'}
            </span>
          ))}
        </pre>
      </Scroller>
    </Pane>
  );
}
