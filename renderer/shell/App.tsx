import type { JSX } from 'preact';
import { COMMANDS } from '../../core/protocol/commands';
import { ClassView } from '../class/ClassView';
import { HelpView } from '../help/HelpView';
import { LabView } from '../lab/LabView';
import { ReportView } from '../report/ReportView';
import { RunView } from '../run/RunView';
import { Stamp } from '../stamp/Stamp';
import { shortcutText } from '../state/commands';
import { settings, togglePresentation, toggleTheme } from '../state/desktop';
import { message } from '../state/messages';
import { VIEWS, view } from '../state/view';
import { Banner } from './Banner';
import { Icon } from './Icon';
import './shell.css';

export function App(): JSX.Element {
  return (
    <>
      <header class="top">
        <h1>
          <svg viewBox="0 0 20 20" aria-hidden="true">
            <rect x="1" y="2" width="5" height="4.6" rx="1" fill="#f5b335" />
            <rect x="5" y="7.7" width="8" height="4.6" rx="1" fill="#62bdf2" />
            <rect x="9" y="13.4" width="10" height="4.6" rx="1" fill="#4fd1a5" />
          </svg>
          <span>MLFQ Lab</span>
        </h1>
        <Navigation />
        <Appearance />
        <Stamp />
      </header>
      <main>
        {/* It stays in the page, because the terminal holds its own state. */}
        <RunView hidden={view.value !== 'run'} />
        {view.value === 'lab' && <LabView />}
        {view.value === 'report' && <ReportView />}
        {view.value === 'class' && <ClassView />}
        {view.value === 'help' && <HelpView />}
      </main>
      <Toast />
    </>
  );
}

function Navigation(): JSX.Element {
  return (
    <nav class="tabs" aria-label="Views">
      {VIEWS.map((name) => (
        <button
          key={name}
          aria-current={view.value === name ? 'page' : undefined}
          title={shortcutText(`view-${name}`)}
          onClick={() => (view.value = name)}
        >
          {COMMANDS[`view-${name}`].label}
        </button>
      ))}
    </nav>
  );
}

function Appearance(): JSX.Element {
  return (
    <div class="appearance">
      <button
        class="quiet"
        aria-label="Switch theme"
        title={`Light or dark theme (${shortcutText('toggle-theme')})`}
        onClick={toggleTheme}
      >
        <Icon name="theme" />
      </button>
      <button
        class="quiet"
        aria-label="Presentation mode"
        aria-pressed={settings.value.presentation}
        title={`Presentation mode (${shortcutText('toggle-presentation')})`}
        onClick={togglePresentation}
      >
        <Icon name="present" />
      </button>
    </div>
  );
}

function Toast(): JSX.Element {
  const current = message.value;
  return (
    <aside class="toast" aria-label="Messages" aria-live="polite">
      {current && (
        <Banner
          tone={current.isError ? 'error' : 'info'}
          offers={current.offers}
          onDismiss={() => (message.value = null)}
        >
          {current.text}
        </Banner>
      )}
    </aside>
  );
}
