import type { JSX } from 'preact';

interface Props {
  label: string;
  names: readonly string[];
  chosen: number;
  onChoose: (index: number) => void;
  vertical?: boolean;
  isDone?: (index: number) => boolean;
}

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** One tab stop, with the arrow keys to move within it. */
export function Tabs({ label, names, chosen, onChoose, vertical, isDone }: Props): JSX.Element {
  function press(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const next = (chosen + step + names.length) % names.length;
    onChoose(next);
    ((event.currentTarget as Element).children[next] as HTMLElement).focus();
  }

  return (
    <div
      class="lab-tabs"
      role="tablist"
      aria-label={label}
      aria-orientation={vertical ? 'vertical' : 'horizontal'}
      onKeyDown={press}
    >
      {names.map((name, index) => (
        <button
          key={name}
          role="tab"
          aria-selected={index === chosen}
          tabIndex={index === chosen ? 0 : -1}
          onClick={() => onChoose(index)}
        >
          {name}
          {isDone?.(index) && (
            <span class="done" role="img" aria-label="done">
              ✓
            </span>
          )}
        </button>
      ))}
    </div>
  );
}
