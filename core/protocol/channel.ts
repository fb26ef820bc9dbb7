/**
 * The typed names by which the window and the main process talk. A channel carries only a name:
 * its types exist for the compiler, and the main process validates what arrives.
 */

/** The window asks, and the main process answers. */
export interface Request<Args, Result> {
  name: string;
  types?: { args: Args; result: Result };
}

/**
 * The main process tells the window. The payload travels as JSON, because Electron's bridge copies
 * objects a property at a time, which is too slow for a machine's events.
 */
export interface Broadcast<Payload> {
  name: string;
  types?: { payload: Payload };
}

export function request<Args = undefined, Result = void>(name: string): Request<Args, Result> {
  return { name };
}

export function broadcast<Payload>(name: string): Broadcast<Payload> {
  return { name };
}

/** Electron would wrap a thrown error in words of its own, so failures travel as values. */
export type Reply<Result> = { ok: true; value: Result } | { ok: false; message: string };

export const REQUEST_CHANNEL = 'request';
export const BROADCAST_CHANNEL = 'broadcast';

/** All that the sandboxed page can reach. */
export interface Bridge {
  request(name: string, args: unknown): Promise<Reply<unknown>>;
  onBroadcast(listener: (name: string, json: string) => void): void;
  pathOfDroppedFile(file: object): string;
}
