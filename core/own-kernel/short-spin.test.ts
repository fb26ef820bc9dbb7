import { expect, it } from 'vitest';
import { withLargerCounts } from './short-spin';

it('enlarges only the counts of spin, and never past an int', () => {
  expect(withLargerCounts('spin 100 &; sleep 5; spin 900000000')).toBe(
    'spin 1000 &; sleep 5; spin 2000000000',
  );
});
