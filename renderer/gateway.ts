import type { Bridge, Broadcast, Request } from '../core/protocol/channel';

/** The window's one way to the main process. */
export class Gateway {
  constructor(private readonly bridge: Bridge) {}

  /** A refusal is thrown as an error whose message can be shown. */
  async call<Args, Result>(
    request: Request<Args, Result>,
    ...args: [Args] extends [undefined] ? [] : [NoInfer<Args>]
  ): Promise<Result> {
    const reply = await this.bridge.request(request.name, args[0]);
    if (!reply.ok) throw new Error(reply.message);
    return reply.value as Result;
  }

  listen<Payload>(broadcast: Broadcast<Payload>, listener: (payload: Payload) => void): void {
    this.bridge.onBroadcast((name, json) => {
      if (name === broadcast.name) listener(JSON.parse(json) as Payload);
    });
  }

  pathOfDroppedFile(file: object): string {
    return this.bridge.pathOfDroppedFile(file);
  }
}
