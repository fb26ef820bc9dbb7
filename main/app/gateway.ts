/** The one way in from the window, and the one way out to it. */
import { ipcMain } from 'electron';
import type { ZodType } from 'zod';
import { messageOf } from '../../core/input-error';
import {
  BROADCAST_CHANNEL,
  REQUEST_CHANNEL,
  type Broadcast,
  type Reply,
  type Request,
} from '../../core/protocol/channel';
import { currentWindow } from './window';

const handlers = new Map<string, (args: unknown) => unknown>();

/** Answers a request. The page is not trusted, so its arguments must fit `schema`. */
export function handle<Args, Result>(
  request: Request<Args, Result>,
  schema: ZodType<NoInfer<Args>>,
  handler: (args: Args) => NoInfer<Result> | Promise<NoInfer<Result>>,
): void {
  handlers.set(request.name, (args) => {
    const parsed = schema.safeParse(args);
    if (parsed.success) return handler(parsed.data);
    const [issue] = parsed.error.issues;
    throw new Error(`${request.name} was refused (${issue?.path.join('.')}: ${issue?.message}).`);
  });
}

export function send<Payload>(broadcast: Broadcast<Payload>, payload: NoInfer<Payload>): void {
  currentWindow()?.webContents.send(BROADCAST_CHANNEL, broadcast.name, JSON.stringify(payload));
}

export function openGateway(): void {
  ipcMain.handle(REQUEST_CHANNEL, async (event, name: string, args): Promise<Reply<unknown>> => {
    try {
      const handler = handlers.get(name);
      const fromOurPage = event.senderFrame === currentWindow()?.webContents.mainFrame;
      if (!handler || !fromOurPage) throw new Error('The request is unknown.');
      return { ok: true, value: await handler(args) };
    } catch (error) {
      return { ok: false, message: messageOf(error) };
    }
  });
}
