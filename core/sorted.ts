/**
 * Binary search. `isPast` must be false for a prefix of `items` and true for the rest.
 * Gives the length when it is true for none.
 */
export function firstIndexWhere<T>(items: ArrayLike<T>, isPast: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
