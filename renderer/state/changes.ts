/**
 * Changes of kernel, disk or policy that are under way. Opening a kernel takes seconds, and until
 * it has booted the machine's spec still names the old one.
 */
const underWay = new Set<Promise<unknown>>();
/** How the change that ended last went. One that retries ends after its failed attempts. */
let lastEnded: Promise<unknown> = Promise.resolve();

export async function changing<Result>(change: Promise<Result>): Promise<Result> {
  underWay.add(change);
  try {
    return await change;
  } finally {
    underWay.delete(change);
    lastEnded = change;
  }
}

/**
 * Acts once no change is under way. If the change that it waited for failed, so does this: the
 * action was meant for the new kernel, and must not pass the old one off as that.
 */
export async function afterChanges<Result>(action: () => Promise<Result>): Promise<Result> {
  while (underWay.size > 0) {
    await changesEnded();
    await lastEnded;
  }
  return action();
}

export async function changesEnded(): Promise<void> {
  while (underWay.size > 0) await Promise.allSettled(underWay);
}
