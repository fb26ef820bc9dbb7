import type { JSX } from 'preact';
import { READINGS } from '../../core/lab/reading';
import { openReading } from '../../core/protocol/lab';
import { call } from '../gateway';
import { Scroller } from '../lab/Scroller';
import { Pane } from '../shell/Pane';
import { attempt } from '../state/messages';
import { Terms } from './Terms';

const VIEWS = {
  Run: 'Watch a kernel schedule. Open your own build folder or a log here, and the verdict names any rule that it breaks.',
  Lab: 'Take a lesson, change the policy, build a workload, read the metrics, compare two runs.',
  Report: 'Put your captures, code changes and prose together, and export a PDF or DOCX.',
  Class: 'Check a whole folder of submissions.',
};

const PROGRAMS = {
  'spin N': 'Computes. 10000 is one tick of work.',
  'interactive ROUNDS': 'Works briefly and sleeps, round after round.',
  'phases N ROUNDS': 'Computes for N, then turns interactive.',
  'gamer N TICKS': 'Naps just before a quantum of TICKS would end.',
  'dodge N': 'Naps just before every tick.',
  'after TICKS COMMAND': 'Starts COMMAND as a new process, later.',
  ps: 'Lists the processes.',
};

export function Guide(): JSX.Element {
  return (
    <>
      <Pane name="Using the app">
        <Scroller label="Guide to the app">
          <Terms terms={Object.entries(VIEWS)} />
          <h3>Every boot starts from a fresh disk</h3>
          <p>
            Files that you write in the console are gone after a restart, a change of policy or a
            new run of the test. The disk file on your computer is never changed.
          </p>
          <h3>Programs on the bundled disk</h3>
          <Terms
            terms={Object.entries(PROGRAMS).map(([use, text]) => [<code>{use}</code>, text])}
          />
        </Scroller>
      </Pane>
      <Pane name="Further reading">
        <Scroller label="Books">
          <p>
            The bundled kernel is an independent implementation of the interface of xv6, which MIT
            designed. These texts describe MIT’s x86 xv6, the one that you modify, and MLFQ itself.
            They open in your browser.
          </p>
          {READINGS.map(({ title, about, url }) => (
            <p key={url}>
              <a
                href={url}
                onClick={(event) => {
                  event.preventDefault();
                  void attempt(() => call(openReading, url));
                }}
              >
                {title}
              </a>
              <br />
              {about}
              <br />
              <small class="muted">{url}</small>
            </p>
          ))}
        </Scroller>
      </Pane>
    </>
  );
}
