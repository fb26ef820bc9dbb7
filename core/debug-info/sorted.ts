/** The place of the last item that starts at or below the address, or -1. They are in that order. */
export function lastAtOrBelow(items: readonly { address: number }[], address: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.address ?? 0) <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function byAddress(a: { address: number }, b: { address: number }): number {
  return a.address - b.address;
}
