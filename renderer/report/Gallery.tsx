import type { JSX } from 'preact';
import { copyCapture, saveCaptureAs } from '../../core/protocol/capture';
import { captionOf, type Capture } from '../../core/report/captures';
import { isOutdated } from '../../core/report/checklist';
import { useApp } from '../context';
import { CheckField, LineField } from './fields';

export function Gallery(): JSX.Element {
  const { gallery, messages } = useApp();
  const captures = gallery.captures.value;
  return (
    <>
      <div class="report-row">
        <h3 id="report-captures" tabIndex={-1}>
          Captures
        </h3>
        {gallery.deleted.value.length > 0 && (
          <button onClick={() => messages.attempt(() => gallery.undoDelete())}>Undo delete</button>
        )}
      </div>
      {captures.length === 0 ? (
        <p class="muted">None yet. In the Run view, run the test and choose Capture.</p>
      ) : (
        <ol class="report-gallery">
          {captures.map((capture, index) => (
            <Item key={capture.file} capture={capture} index={index} last={captures.length - 1} />
          ))}
        </ol>
      )}
    </>
  );
}

function Item(props: { capture: Capture; index: number; last: number }): JSX.Element {
  const { gateway, messages, gallery, report } = useApp();
  const { capture, index, last } = props;
  const { file, label, caption, included } = capture;
  const move = (name: string, arrow: string, to: number): JSX.Element => (
    <button
      class="quiet"
      aria-label={name}
      title={name}
      // A disabled button would drop the keyboard's focus when its picture reaches the end.
      aria-disabled={to < 0 || to > last}
      onClick={({ currentTarget }) => {
        gallery.move(index, to);
        requestAnimationFrame(() => currentTarget.focus());
      }}
    >
      {arrow}
    </button>
  );
  const action = (name: string, run: () => Promise<void>): JSX.Element => (
    <button class="quiet" onClick={() => messages.attempt(run)}>
      {name}
    </button>
  );
  const saveAs = async (): Promise<void> => {
    const path = await gateway.call(saveCaptureAs, file);
    if (path) messages.announce(`Saved as ${path}.`);
  };
  const remove = async (): Promise<void> => {
    await gallery.delete(capture, index);
    document.getElementById('report-captures')?.focus({ preventScroll: true });
    const undo = (): Promise<void> =>
      gallery.undoDelete().then(() => messages.announce('It is back.'));
    messages.announce('The capture is deleted.', { label: 'Undo', run: undo });
  };
  return (
    <li class={included ? '' : 'left-out'} aria-label={`Picture ${index + 1}`}>
      <img
        src={gallery.urls.value.get(file)}
        alt={captionOf(capture)}
        title={file}
        loading="lazy"
      />
      <LineField
        label="Caption"
        value={caption}
        placeholder={label?.subject ?? file}
        onChange={(caption) => gallery.change(index, { caption })}
      />
      <div class="report-actions">
        <CheckField checked={included} onChange={(included) => gallery.change(index, { included })}>
          In the report
        </CheckField>
        {move('Move up', '↑', index - 1)}
        {move('Move down', '↓', index + 1)}
        {action('Copy', () =>
          gateway.call(copyCapture, file).then(() => messages.announce('Copied.')),
        )}
        {action('Save as…', saveAs)}
        {action('Delete', remove)}
        {isOutdated(label?.source, report.draft.value.kernel) && (
          <span class="report-flag">
            {label?.source?.origin === report.draft.value.kernel?.origin
              ? 'From an older kernel'
              : 'Not from your kernel'}
          </span>
        )}
      </div>
    </li>
  );
}
