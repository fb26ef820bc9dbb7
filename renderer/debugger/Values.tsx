import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Cell, Value } from '../../core/debugger/view';
import type { Run } from '../model/run';
import { Icon } from '../ui/Icon';

/** What choosing a value does. */
export interface Chooser {
  /** Gives each process its colour. */
  run: Run;
  hint: string;
  isOff?: boolean;
  /** `owner` is the process in whose row it is. */
  choose(path: string, cell: Cell, owner?: number): void;
}

interface Props {
  value: Value;
  chooser: Chooser;
}

export function ValueText({
  value,
  chooser,
  tabIndex,
  owner,
}: Props & { tabIndex?: number; owner?: number }): JSX.Element {
  const { path, text, was, cell, pid, isUnknown } = value;
  const content = (
    <>
      {was !== undefined && (
        <>
          <del>{was}</del> →{' '}
        </>
      )}
      {pid === undefined ? (
        text
      ) : (
        <span class="chip" style={{ background: chooser.run.recording.colourOf(pid) }}>
          {text}
        </span>
      )}
    </>
  );
  const look = `value ${was === undefined ? '' : 'changed'} ${isUnknown ? 'unknown' : ''}`;
  if (!cell || chooser.isOff) return <span class={look}>{content}</span>;
  return (
    <button
      class={look}
      tabIndex={tabIndex}
      title={`${owner === undefined ? '' : `pid ${owner}’s `}${path}\n${chooser.hint}`}
      onClick={() => chooser.choose(path, cell, owner)}
    >
      <span class="for-screen-readers">{path} </span>
      {content}
    </button>
  );
}

export function ValueTree({ values, chooser }: { values: Value[]; chooser: Chooser }): JSX.Element {
  if (values.length === 0) return <p class="muted">None here.</p>;
  // Two files may each have a static of one name, and a block may hide a local.
  const seen = new Map<string, number>();
  const keyOf = ({ path }: Value): string => {
    seen.set(path, (seen.get(path) ?? 0) + 1);
    return `${path} ${seen.get(path)}`;
  };
  const firstWithCells = values.find(({ hasCells }) => hasCells);
  return (
    <ul class="value-tree">
      {values.map((value) => (
        <Branch
          key={keyOf(value)}
          value={value}
          chooser={chooser}
          warns={value === firstWithCells}
        />
      ))}
    </ul>
  );
}

function Branch({ value, chooser, warns }: Props & { warns: boolean }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const { name, children = [] } = value;
  const hidesChange = !isOpen && value.was === undefined && children.some(hasChanged);
  return (
    <li>
      <div class="value-row">
        {children.length > 0 ? (
          <button class="value-name" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <Icon name={isOpen ? 'down' : 'right'} />
            {name}
          </button>
        ) : (
          <span class="value-name">{name}</span>
        )}
        <ValueText value={value} chooser={chooser} />
        {hidesChange && <span class="value changed">changed</span>}
      </div>
      {warns && (
        <p class="cells-note">
          An array’s cells, not a queue: they may still hold processes that have left.
        </p>
      )}
      {isOpen && children.length > 0 && <ValueTree values={children} chooser={chooser} />}
    </li>
  );
}

function hasChanged({ was, children }: Value): boolean {
  return was !== undefined || children?.some(hasChanged) === true;
}
