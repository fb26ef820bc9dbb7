/** The process of `refusalsOf`. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DocumentReader } from '../../documents/reader';
import { unpackProof } from '../../proof/unpack';
import { Allowance, MB } from '../allowance';
import { unpack } from '../unpack';

const [reader = '', folder = '', ...paths] = process.argv.slice(2);
const documents = new DocumentReader({ memoryBytes: 200 * MB });

function read(path: string, into: string): Promise<unknown> {
  if (reader === 'document') return documents.read(path);
  if (reader === 'proof') return unpackProof(readFileSync(path), into);
  return unpack(path, into, Allowance.forSubmission());
}

async function main() {
  const refusals = [];
  for (const [index, path] of paths.entries()) {
    const before = process.memoryUsage.rss();
    let most = before;
    const look = () => (most = Math.max(most, process.memoryUsage.rss()));
    const watch = setInterval(look, 2);
    const message = await read(path, join(folder, `${index}`)).then(() => 'It was read.', String);
    clearInterval(watch);
    refusals.push({ message, growth: (look() - before) / MB });
  }
  console.log(JSON.stringify(refusals));
}

void main();
