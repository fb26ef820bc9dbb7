import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Notice } from '../../core/own-kernel/notices';
import { PRINTED_LINES } from '../../core/own-kernel/queue-choice';
import { SLOWDOWNS } from '../../core/own-kernel/short-spin';
import type { Recording } from '../../core/run/recording';
import { Banner } from '../shell/Banner';
import { spec } from '../state/machine';
import { attempt } from '../state/messages';
import { activity } from '../state/shown';
import './own-kernel.css';
import { repeatWith } from './reload';

const AUTOMATIC = '';

/** Says whose kernel is running, and holds the two choices that only such a kernel has. */
export function KernelBar({ recording }: { recording: Recording }): JSX.Element {
  void activity.value;
  const { label, evidence } = recording.source;
  // The notice comes at boot. It is kept through a reboot, and when a long run drops its start.
  const fields = useRef<Notice['fields']>(undefined);
  const told = recording.events.slice(0, 20).find((it) => it.kind === 'notice' && it.fields);
  if (told?.kind === 'notice') fields.current = told.fields;
  return (
    <Banner tone="info">
      <div class="kernel-bar">
        <span title={spec.value.kernel}>
          Your kernel from <b>{label}</b>
          {spec.value.disk && <>, on the disk {spec.value.disk}</>}. It boots again when you run
          make.
        </span>
        {evidence === 'samples' && fields.current && <FieldChooser {...fields.current} />}
        {evidence !== 'events' && <MachineChooser />}
      </div>
    </Banner>
  );
}

function FieldChooser({ chosen, all }: NonNullable<Notice['fields']>): JSX.Element {
  const { queueField = AUTOMATIC } = spec.value;
  const describe = (name: string): string =>
    name === PRINTED_LINES ? 'none: printed lines' : name;
  return (
    <label title="Where your kernel keeps the queue of each process">
      Queue field
      <select
        value={queueField}
        onChange={({ currentTarget: { value } }) =>
          attempt(() => repeatWith({ queueField: value === AUTOMATIC ? undefined : value }))
        }
      >
        <option value={AUTOMATIC}>
          {queueField === AUTOMATIC ? `${describe(chosen)} (automatic)` : 'Automatic'}
        </option>
        {[...all, PRINTED_LINES].map((name) => (
          <option key={name} value={name}>
            {describe(name)}
          </option>
        ))}
      </select>
    </label>
  );
}

function MachineChooser(): JSX.Element {
  return (
    <label title="A slower machine does less in a tick, so the same job takes more ticks">
      Machine
      <select
        value={String(spec.value.slowdown ?? 1)}
        onChange={({ currentTarget: { value } }) =>
          attempt(() => repeatWith({ slowdown: Number(value) }))
        }
      >
        {SLOWDOWNS.map((slowdown) => (
          <option key={slowdown} value={String(slowdown)}>
            {slowdown === 1 ? 'Normal' : `${slowdown}× slower`}
          </option>
        ))}
      </select>
    </label>
  );
}
