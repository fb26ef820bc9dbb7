/**
 * A fault in what the user gave us. The message is one or two plain sentences that name the file
 * or flag and the cause. It is shown as it stands, and the command line exits with status 2.
 */
export class InputError extends Error {
  override name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
