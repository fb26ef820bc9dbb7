/** Long enough that a save takes a while, and unlike any other number's text all the way through. */
export function longText(number: number): string {
  return `${number} `.repeat(30_000);
}
