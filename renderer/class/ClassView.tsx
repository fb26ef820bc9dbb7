import type { JSX } from 'preact';
import { tally } from '../../core/check/output/results';
import { outline } from '../../core/check/solver/suggest';
import { useApp } from '../context';
import { command } from '../shell/commands';
import { Banner } from '../ui/Banner';
import { Icon } from '../ui/Icon';
import type { ClassCheck } from './class-check';
import { ClassTable } from './ClassTable';
import './class.css';

export function ClassView(): JSX.Element {
  const app = useApp();
  const { desktop, marking } = app;
  const check = marking.check.value;
  return (
    <section class="class-view" aria-label="Class">
      <div class="class-tools">
        <button class="primary" onClick={command(app, 'open-class')}>
          <Icon name="folder" />
          Check a class folder…
        </button>
        {check && <Tools check={check} />}
      </div>
      <p class="muted">
        {check && <>{check.folder}. </>}
        The course’s policy has {outline(desktop.coursePolicy.value)}.
      </p>
      {check && !desktop.isCoursePolicy(check.policy) && (
        <Banner
          tone="warning"
          offers={[
            { label: 'Check by the course’s policy', run: () => marking.checkFolder(check.folder) },
          ]}
        >
          These were judged by another policy than the course’s. It has {outline(check.policy)}.
        </Banner>
      )}
      {check ? <ClassTable check={check} /> : <Introduction />}
    </section>
  );
}

function Tools({ check }: { check: ClassCheck }): JSX.Element {
  const {
    marking,
    messages: { attempt },
  } = useApp();
  const { state, total, results, folder } = check;
  if (state === 'checking') {
    return (
      <>
        <button onClick={() => attempt(() => marking.stop())}>Stop checking</button>
        <progress aria-label="Progress" max={total ?? 1} value={results.length} />
        <span>{total === null ? 'Searching…' : `${results.length} of ${total} checked`}</span>
      </>
    );
  }
  return (
    <>
      <button onClick={() => attempt(() => marking.checkFolder(folder))}>Check again</button>
      <button
        disabled={results.length === 0}
        onClick={() => attempt(() => marking.exportCsv(check))}
      >
        Export CSV…
      </button>
      <b role="status">
        {state === 'stopped' && 'Stopped early. '}
        {results.length > 0 && tally(results)}
      </b>
    </>
  );
}

function Introduction(): JSX.Element {
  return (
    <div class="pane class-introduction">
      <h2>Mark a whole class at once</h2>
      <p>Choose or drop a folder that holds one entry for each student. An entry may be:</p>
      <ul>
        <li>a console log, saved as text;</li>
        <li>
          a built xv6 folder, with <code>kernel</code> and <code>fs.img</code>, which is booted and
          tested on every rule;
        </li>
        <li>a folder with either of those inside.</li>
      </ul>
      <p>Each gets a verdict, and for a broken rule the first moment that shows it.</p>
    </div>
  );
}
