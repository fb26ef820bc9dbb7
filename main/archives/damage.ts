import { InputError } from '../../core/input-error';
import { fileError } from '../files/file-error';

export const CUT_OFF = 'it is cut off';

export function damaged(name: string, cause?: string): InputError {
  return new InputError(`${name} is damaged${cause ? `: ${cause}` : ''}. Ask for it again.`);
}

export function locked(name: string): InputError {
  return new InputError(`${name} is protected by a password. Ask for a copy without one.`);
}

/** A library's own words, such as "invalid distance too far back", would tell a reader nothing. */
export function refusalOf(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof Error && 'syscall' in error) return fileError('read', name, error);
  const isCutOff = /unexpected (end|EOF)|truncated/i.test(String(error));
  return Object.assign(damaged(name, isCutOff ? CUT_OFF : undefined), { cause: error });
}
