import { InputError } from '../../core/input-error';
import { cleanLog } from '../../core/log/clean';
import { decodeLog } from '../../core/log/decode-log';
import { MAX_LOG_BYTES } from '../../core/log/read-log';
import { parseTickLine } from '../../core/log/tick-line';
import { readBounded } from '../files/read';

export const STANDARD_INPUT = '-';

export function readLogFile(path: string, maxBytes = MAX_LOG_BYTES, what = 'a log'): string {
  return decodeLog(readBounded(path, maxBytes, what), path);
}

export function hasTickLine(path: string): boolean {
  try {
    return parseTickLine(cleanLog(readLogFile(path))) !== null;
  } catch {
    return false;
  }
}

export async function readLogStream(stream: AsyncIterable<Buffer>, name: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_LOG_BYTES) {
      throw new InputError(
        `${name} is too large: a log may be up to ${MAX_LOG_BYTES / 2 ** 20} MB.`,
      );
    }
    chunks.push(chunk);
  }
  return decodeLog(Buffer.concat(chunks), name);
}
