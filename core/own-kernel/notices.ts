import type { Happening } from '../run/events';

/** What the user may be told about their own kernel. The window adds offers by topic. */
export type OwnTopic =
  | 'fitted'
  | 'not-fitted'
  | 'lines-only'
  | 'stale-sources'
  | 'spin-missing'
  | 'spin-short'
  | 'cannot-stop';

export type Notice = Extract<Happening, { kind: 'notice' }>;

export function notice(topic: OwnTopic, message: string): Notice {
  return { kind: 'notice', topic, message };
}
