/** "1 tick", "2 ticks". */
export function count(amount: number, one: string, many = `${one}s`): string {
  // Loading the locale takes longer than judging a log.
  const isPlain = Number.isInteger(amount) && Math.abs(amount) < 1000;
  return `${isPlain ? amount : amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}
