/**
 * Keeps printable text, tabs, newlines and backspaces. With no escape character left, guest output
 * cannot drive a terminal: no clipboard access, links, titles or cursor movement.
 */
export function printableOnly(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\x00-\x07\x0b-\x1f\x7f-\x9f]/g, '');
}

/** What is left on screen after the kernel's erase sequence, "\b \b", has done its work. */
export function applyBackspaces(text: string): string {
  if (!text.includes('\b')) return text;
  const kept: string[] = [];
  for (const character of text) {
    if (character !== '\b') kept.push(character);
    else if (kept.at(-1) !== '\n') kept.pop();
  }
  return kept.join('');
}
