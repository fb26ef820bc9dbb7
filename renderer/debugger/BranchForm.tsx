import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Inquiry } from './inquiry';

/** xv6's shell reads at most this much of a line. */
const MAX_LINE_LENGTH = 98;

export function BranchForm(props: { inquiry: Inquiry; onClose: () => void }): JSX.Element {
  const { inquiry, onClose } = props;
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const tick = Math.max(0, Math.floor(inquiry.at.value ?? 0) - inquiry.run.recording.origin);

  function submit(event: Event): void {
    event.preventDefault();
    inquiry.runFromHere(field.current?.value.trim() ?? '');
    onClose();
  }

  return (
    <form
      class="branch-form"
      onSubmit={submit}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <label>
        After tick {tick}, type
        <input
          ref={field}
          required
          pattern=".*\S.*"
          maxLength={MAX_LINE_LENGTH}
          placeholder="spin 50000 &"
          spellcheck={false}
        />
      </label>
      <button class="primary">Run and compare</button>
    </form>
  );
}
