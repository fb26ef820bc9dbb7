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

const slice = z.int().min(0);
/** The only events that come from outside the guest. */
const outsideHappening = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('notice'), topic: z.string(), message: z.string() }),
  z.object({
    kind: z.literal('failure'),
    reason: z.string(),
    message: z.string(),
    details: z.array(z.string()),
  }),
]);

export const tapeSchema = z.object({
  hasTestProgram: z.boolean(),
  acts: z.array(
    z.discriminatedUnion('kind', [
      z.object({ slice, kind: z.literal('type'), text: z.string() }),
      z.object({ slice, kind: z.literal('stop-jobs') }),
      z.object({ slice, kind: z.literal('write'), address: z.int(), bytes: z.base64() }),
      z.object({ slice, kind: z.literal('pace'), userSlicesPerTick: z.int().min(1).nullable() }),
      z.object({ slice, kind: z.literal('emit'), happening: outsideHappening }),
    ]),
  ),
  checks: z.array(z.tuple([slice, z.int32()])),
  slices: slice,
});
