import { expect } from 'vitest';
import type { Rerun } from '../../../core/protocol/debugger';
import type { RunEvent } from '../../../core/run/events';
import type { RunSpec, Script } from '../../../core/run/run-spec';
import { tapeScript } from '../../run/run-script';
import { Replay, type TraceListener } from '../replay';
import type { Range } from '../watched-memory';

export interface Original {
  rerun: Rerun;
  events: readonly RunEvent[];
}

const ignore = () => undefined;
export const DEAF: TraceListener = {
  step: () => false,
  ...{ load: ignore, store: ignore, interrupt: ignore, rest: ignore, event: ignore },
};

export async function original(spec: RunSpec, script: Script): Promise<Original> {
  const { source, events, tape } = await tapeScript(spec, script);
  return { rerun: { spec, hash: source.hash, tape }, events };
}

/** A replay that has been through its whole tape, and has given the original's events. */
export async function replayed({ rerun, events }: Original, watched: Range[] = []) {
  const replay = await Replay.open(rerun, watched);
  expect(replay.sliceOfEvent(() => false)).toBeNull();
  expect(replay.events).toEqual(events);
  return replay;
}

export function sliceOfCommand(replay: Replay) {
  return replay.sliceOfEvent(({ kind }) => kind === 'command')!;
}
