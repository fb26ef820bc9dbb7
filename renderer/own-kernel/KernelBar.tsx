import type { JSX } from 'preact';
import { BY_BEHAVIOUR, describeLanes, type LaneSource } from '../../core/evidence/lanes';
import { PRINTED_LINES, SET_MARK } from '../../core/evidence/queue-readings';
import type { OwnTopic } from '../../core/own-kernel/notices';
import type { Recording } from '../../core/run/recording';
import { Banner } from '../shell/Banner';
import { spec } from '../state/machine';
import { attempt } from '../state/messages';
import { activity } from '../state/shown';
import './own-kernel.css';
import { repeatWith } from './reload';

const AUTOMATIC = '';

/** Says whose kernel is running and on what machine, and where its queues are read from. */
export function KernelBar({ recording }: { recording: Recording }): JSX.Element {
  void activity.value;
  const { source, lanes, notices } = recording;
  const fitted = notices.get('fitted' satisfies OwnTopic);
  return (
    <Banner tone="info">
      <div class="kernel-bar">
        <span>
          Your kernel from <b title={spec.value.kernel}>{source.label}</b>
          {spec.value.disk && <>, on the disk {spec.value.disk}</>}. It boots again when you run
          make. {fitted && <abbr title={fitted}>The machine is fitted to your spin.</abbr>}
        </span>
        {source.evidence === 'samples' && lanes && <FieldChooser source={lanes.source} />}
      </div>
    </Banner>
  );
}

function FieldChooser({ source }: { source: LaneSource }): JSX.Element {
  const { queueField = AUTOMATIC } = spec.value;
  return (
    <label title={describeLanes(source)}>
      Queue field
      <select
        value={queueField}
        onChange={({ currentTarget: { value } }) =>
          attempt(() => repeatWith({ queueField: value === AUTOMATIC ? undefined : value }))
        }
      >
        <option value={AUTOMATIC}>
          {queueField === AUTOMATIC ? `${labelOf(source.name)} (automatic)` : 'Automatic'}
        </option>
        {[...source.fields, PRINTED_LINES].map((name) => (
          <option key={name} value={name}>
            {labelOf(name)}
          </option>
        ))}
      </select>
    </label>
  );
}

function labelOf(name: string | null): string {
  if (name === PRINTED_LINES) return 'none: printed lines';
  if (name === BY_BEHAVIOUR) return 'none: who ran when';
  return name?.replace(SET_MARK, '') ?? 'none';
}
