import type { Policy } from '../../core/policy/policy';
import { MAX_POLICY_BYTES, parsePolicy } from '../../core/policy/policy-file';
import { decodeText } from '../../core/text/decode';
import { readBounded } from './read';

export function readPolicyFile(path: string): Policy {
  return parsePolicy(decodeText(readBounded(path, MAX_POLICY_BYTES, 'a policy file')), path);
}
