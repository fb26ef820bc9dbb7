import type { Command } from 'commander';
import { InputError } from '../../core/input-error';
import { HANDOUT_POLICY, type Policy } from '../../core/policy/policy';
import { makePolicy } from '../../core/policy/policy-file';
import { readPolicyFile } from '../files/policy';

export interface PolicyOptions {
  policy?: string;
  quanta?: string;
  boost?: string;
}

export function withPolicyOptions(command: Command): Command {
  return command
    .option('--policy <file>', "a policy file (default: the handout's policy)")
    .option('--quanta <ms,ms,...>', 'the quantum of each queue, highest first')
    .option('--boost <ms|off>', 'the boost period');
}

/** The flags override the file. */
export function policyFromOptions({ policy: file, quanta, boost }: PolicyOptions): Policy {
  let policy = file === undefined ? HANDOUT_POLICY : readPolicyFile(file);
  if (quanta !== undefined) {
    const quantaMs = quanta.split(',').map(numberOrText);
    const names = quantaMs.length === policy.names.length ? policy.names : undefined;
    policy = override('--quanta', { ...policy, quantaMs, names });
  }
  if (boost !== undefined) {
    const boostMs = boost.toLowerCase() === 'off' ? null : numberOrText(boost);
    if (typeof boostMs === 'string') {
      throw new InputError(`--boost takes a time in ms or "off", not ${JSON.stringify(boost)}.`);
    }
    policy = override('--boost', { ...policy, boostMs });
  }
  return policy;
}

/** Anything but plain digits stays text, so that the refusal can quote it. */
function numberOrText(text: string): number | string {
  return /^\s*\d+\s*$/.test(text) ? Number(text) : text;
}

function override(flag: string, fields: object): Policy {
  try {
    return makePolicy(fields);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag}: ${error.message}`) : error;
  }
}
