import * as z from 'zod';
import { InputError, messageOf } from '../input-error';
import { makePolicy } from '../policy/policy-file';
import type { RunEvent } from '../run/events';
import { eventSchema, sourceSchema } from './event-schema';
import { FORMAT, SAVED_RUN_EXTENSION, VERSION, type SavedRun } from './saved-run';

const envelope = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });
const body = z.object({
  source: sourceSchema,
  policy: z.unknown(),
  events: z.custom<unknown[]>(Array.isArray, 'must be a list'),
});

/** Gives the whole run or throws an `InputError`: never a part of one. */
export function parseSavedRun(text: string, fileName: string): SavedRun {
  const notARun = new InputError(
    `${fileName} is not a saved run. Saved runs are written by this app, and end in .${SAVED_RUN_EXTENSION}.`,
  );
  const damaged = (cause: string): InputError => new InputError(`${fileName} is damaged: ${cause}`);

  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw text.includes(FORMAT) ? damaged('it is cut off, or no longer valid JSON.') : notARun;
  }
  const version = envelope.safeParse(json).data?.version;
  if (version === undefined) throw notARun;
  if (version > VERSION) {
    throw new InputError(
      `${fileName} was saved by a newer MLFQ Lab (format ${version}; this one reads ${VERSION}). Update the app to open it.`,
    );
  }
  try {
    const { source, policy, events } = check(body, json, '');
    return { source, policy: makePolicy(policy), events: checkEvents(events) };
  } catch (error) {
    throw damaged(messageOf(error));
  }
}

/** One by one, so that a large file full of faults is refused at the first. */
function checkEvents(items: unknown[]): RunEvent[] {
  let latest = 0;
  return items.map((item, index) => {
    const event = check(eventSchema, item, `in event ${index + 1}, `);
    if (event.at < latest) throw new InputError(`event ${index + 1} goes back in time.`);
    latest = event.at;
    return event;
  });
}

function check<T>(schema: z.ZodType<T>, value: unknown, where: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(
    `${where}${issue?.path.join('.') || 'the value'} is wrong (${issue?.message}).`,
  );
}
