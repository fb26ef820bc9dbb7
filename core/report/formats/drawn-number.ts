/** The strokes of each digit, in a box 3 wide and 5.5 high. */
const DIGITS = [
  'M1.5 0C3.5 0 3.5 5.5 1.5 5.5S-.5 0 1.5 0',
  'M.5 1L1.8 0V5.5',
  'M.1 1.2C.3-.4 3-.4 2.9 1.4C2.8 2.7 1 3.8.1 5.5H3',
  'M.2.7C1.2-.6 4.2.4 2.4 2.1Q1.9 2.5 1.2 2.5C4 2.5 3.2 6.8 0 5',
  'M2.3 5.5V0L0 4H3.1',
  'M2.8 0H.5L.3 2.4C4 1 3.9 7 .1 5.1',
  'M2.5.1C.4-.4-.1 2.2.1 3.8C.2 6.1 3 6 3 3.8S.3 1.7.1 3.6',
  'M0 0H3L1 5.5',
  'M1.5 2.5C-.3 2.2 0 0 1.5 0S3.3 2.2 1.5 2.5C-.6 2.8-.3 5.5 1.5 5.5S3.6 2.8 1.5 2.5',
  'M.5 5.4C2.6 5.9 3.1 3.3 2.9 1.7C2.8-.6 0-.5 0 1.7S2.7 3.8 2.9 1.9',
];
const PITCH = 4.4;
const WIDTH = 24;

/**
 * A line's number, as strokes. As text, a PDF would hand it out with the line to whoever copies or
 * extracts that, and the line would no longer be what the kernel printed.
 */
export function drawnNumber(number: number): string {
  const digits = [...String(number)].map((digit, index, { length }) => {
    const left = (WIDTH - (length - index) * PITCH).toFixed(1);
    return `<path transform="translate(${left} 2.8)" d="${DIGITS[Number(digit)]}"/>`;
  });
  return `<svg viewBox="0 0 ${WIDTH} 11" aria-hidden="true">${digits.join('')}</svg>`;
}
