/** Control characters and half surrogate pairs, which XML forbids and Word refuses to open. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '');
}

/** Makes text safe in an element or a quoted attribute, of HTML or SVG. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
