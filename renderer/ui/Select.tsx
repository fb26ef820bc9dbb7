import type { JSX } from 'preact';

interface Props<Value extends string> {
  /** The text for each value, in the order shown. */
  options: Partial<Record<Value, string>>;
  value: Value;
  onChoose: (value: Value) => void;
  /** Needed unless a `label` element holds it. */
  label?: string;
  disabled?: boolean;
}

export function Select<Value extends string>(props: Props<Value>): JSX.Element {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      disabled={props.disabled}
      onChange={({ currentTarget }) => props.onChoose(currentTarget.value as Value)}
    >
      {Object.entries(props.options).map(([value, text]) => (
        <option key={value} value={value}>
          {text as string}
        </option>
      ))}
    </select>
  );
}
