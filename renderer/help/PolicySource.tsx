import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { readPolicySource } from '../../core/protocol/lab';
import type { Token } from '../../core/report/code/changes';
import { useApp } from '../context';
import { Pane } from '../ui/Pane';
import { Scroller } from '../ui/Scroller';

export function PolicySource(): JSX.Element {
  const { gateway, messages } = useApp();
  const source = useSignal<Token[][] | null>(null);
  useEffect(() => {
    void messages.inBackground(async () => (source.value = await gateway.call(readPolicySource)));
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
