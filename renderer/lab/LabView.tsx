import type { JSX } from 'preact';
import { onCommand, shortcutText } from '../state/commands';
import { attempt } from '../state/messages';
import { openSavedRun, saveShownRun, section, SECTIONS, showSection } from './actions';
import { Compare } from './compare/Compare';
import './lab.css';
import { Lessons } from './lessons/Lessons';
import { Metrics } from './metrics/Metrics';
import { openPolicyFile, savePolicyFile } from './policy/draft';
import { PolicyEditor } from './policy/PolicyEditor';
import { Tabs } from './Tabs';
import { Workload } from './workload/Workload';

const PANELS = { Lessons, Policy: PolicyEditor, Workload, Metrics, Compare };

onCommand('open-run', () => openSavedRun());
onCommand('save-run', saveShownRun);
onCommand('open-policy', () => openPolicyFile());
onCommand('save-policy', savePolicyFile);

export function LabView(): JSX.Element {
  const Panel = PANELS[section.value];
  return (
    <div class="lab">
      <div class="lab-rail">
        <Tabs
          label="Lab"
          names={SECTIONS}
          chosen={SECTIONS.indexOf(section.value)}
          onChoose={(index) => showSection(SECTIONS[index] ?? 'Lessons')}
          vertical
        />
        <button title={shortcutText('open-run')} onClick={() => attempt(openSavedRun)}>
          Open run…
        </button>
        <button
          title={`Save what the Run view shows (${shortcutText('save-run')})`}
          onClick={() => attempt(saveShownRun)}
        >
          Save run…
        </button>
      </div>
      <div class="lab-panel" role="tabpanel" aria-label={section.value}>
        <Panel />
      </div>
    </div>
  );
}
