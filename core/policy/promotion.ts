import { count } from '../text/plural';
import type { Policy } from './policy';

/** A policy's promotion as phrases, for everything that puts it in words. */
export interface PromotionPhrases {
  /** "after 2 quanta" */
  after: string;
  /** "at most 3 times", or `null` where there is no limit. */
  limit: string | null;
}

/** `null` if there is none. With one queue there is nowhere to go up to. */
export function promotionPhrases(policy: Policy): PromotionPhrases | null {
  const { promoteAfter, promoteTimes, quantaMs } = policy;
  if (promoteAfter === undefined || quantaMs.length === 1) return null;
  const times = promoteTimes === 1 ? 'once' : promoteTimes && count(promoteTimes, 'time');
  return {
    after: `after ${count(promoteAfter, 'quantum', 'quanta')}`,
    limit: times ? `at most ${times}` : null,
  };
}

/** "A process goes back to Q1 after 2 quanta in Q3, at most 3 times." */
export function promotionSentence(policy: Policy): string | null {
  const phrases = promotionPhrases(policy);
  if (!phrases) return null;
  const [top, last] = [policy.names[0], policy.names.at(-1)];
  const limit = phrases.limit ? `, ${phrases.limit}` : '';
  return `A process goes back to ${top} ${phrases.after} in ${last}${limit}.`;
}
