export const EXIT = {
  done: 0,
  /** A rule is broken, or the guest crashed or hung. */
  failed: 1,
  badInput: 2,
  inconclusive: 3,
  /** As a shell reports Ctrl+C. */
  interrupted: 130,
} as const;
