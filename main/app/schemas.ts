import * as z from 'zod';
import { makePolicy } from '../../core/policy/policy-file';

export const nothing = z.undefined();
export const pathSchema = z.string().min(1).max(32_768);
/** Throws the policy's own refusal, which names the cause. */
export const policySchema = z.unknown().transform(makePolicy);

export const runSpecSchema = z.object({
  policy: policySchema,
  kernel: pathSchema.optional(),
  disk: pathSchema.optional(),
  exercise: z.string().max(64).optional(),
  fit: z.boolean().optional(),
  queueField: z.string().max(256).optional(),
});

export const scriptSchema = z.object({
  lines: z.array(z.string().max(4096)).max(1000),
  delays: z.array(z.number().min(0)).max(1000).optional(),
  ticks: z.int().min(1).optional(),
});
