import { parser } from '@lezer/cpp';
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight';
import type { Syntax, Token } from './changes';

export const C_FILE = /\.(c|h|cc|cpp|hpp)$/i;
const HASH_COMMENT_FILE = /(^|\/)(GNU)?makefile$|\.(s|mk|sh|pl|py)$/i;

const C_SYNTAX = tagHighlighter([
  { tag: tags.keyword, class: 'keyword' },
  { tag: tags.typeName, class: 'type' },
  { tag: tags.literal, class: 'literal' },
  { tag: tags.comment, class: 'comment' },
  { tag: tags.processingInstruction, class: 'macro' },
  { tag: tags.function(tags.variableName), class: 'function' },
  { tag: tags.function(tags.definition(tags.variableName)), class: 'function' },
]);

/** The tokens of each line. The whole file is parsed, so a hunk may start inside a comment. */
export function highlight(path: string, lines: string[]): Token[][] {
  if (lines.length === 0) return [];
  if (C_FILE.test(path)) return highlightC(lines.join('\n'));
  if (HASH_COMMENT_FILE.test(path)) return lines.map(highlightHashComment);
  return lines.map((text) => [{ text, syntax: 'plain' }]);
}

function highlightC(code: string): Token[][] {
  let line: Token[] = [];
  const lines = [line];
  highlightCode(
    code,
    parser.parse(code),
    C_SYNTAX,
    (text, classes) => line.push({ text, syntax: (classes.split(' ').pop() || 'plain') as Syntax }),
    () => lines.push((line = [])),
  );
  return lines;
}

function highlightHashComment(text: string): Token[] {
  if (/^#(include|define|if|else|endif)/.test(text)) return [{ text, syntax: 'macro' }];
  const start = text.search(/(?<=^|\s)(#|\/\/)/);
  if (start < 0) return [{ text, syntax: 'plain' }];
  return [
    { text: text.slice(0, start), syntax: 'plain' },
    { text: text.slice(start), syntax: 'comment' },
  ];
}
