import type { Bridge, Broadcast, Request } from '../core/protocol/channel';

const { bridge } = window as unknown as { bridge: Bridge };

/** Asks the main process. A refusal is thrown as an error whose message can be shown. */
export async function call<Args, Result>(
  request: Request<Args, Result>,
  ...args: [Args] extends [undefined] ? [] : [NoInfer<Args>]
): Promise<Result> {
  const reply = await bridge.request(request.name, args[0]);
  if (!reply.ok) throw new Error(reply.message);
  return reply.value as Result;
}

export function listen<Payload>(
  broadcast: Broadcast<Payload>,
  listener: (payload: Payload) => void,
): void {
  bridge.onBroadcast((name, json) => {
    if (name === broadcast.name) listener(JSON.parse(json) as Payload);
  });
}

export function pathOfDroppedFile(file: File): string {
  return bridge.pathOfDroppedFile(file);
}
