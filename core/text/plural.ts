/** "1 tick", "2 ticks". */
export function count(amount: number, one: string, many = `${one}s`): string {
  // Loading the locale takes longer than judging a log.
  const isPlain = Number.isInteger(amount) && Math.abs(amount) < 1000;
  return `${isPlain ? amount : amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

/** "a", "a and b", "a, b and c". */
export function inWords(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
