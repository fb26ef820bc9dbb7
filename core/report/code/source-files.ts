import { decodeText } from '../../text/decode';

export const MAX_SOURCE_BYTES = 1024 * 1024;

/** What xv6's Makefile, compilers and editors leave behind. Its programs are caught as binary. */
const PRODUCTS = [
  /\.(o|d|a|so|asm|sym|img|out|elf|bin|exe|map|lst|log|aux|idx|pyc|orig|rej|bak|swp|tmp)$/i,
  /\.(pdf|ps|docx?|odt|pptx?|png|jpe?g|gif|zip|gz|tgz|xz|bz2|tar|iso|mov|mp4)$/i,
  /^(vectors\.S|tags|TAGS|cscope\..*|compile_commands\.json|Thumbs\.db|desktop\.ini)$/,
  /~$|^#.*#$|Zone\.Identifier$/,
];
const TOOL_FOLDERS = /^(node_modules|__pycache__|__MACOSX|cmake-build-.*|.*\.dSYM)$/;

/** Whether a file or folder of this name could be, or hold, code that a student wrote. */
export function mayBeSource(name: string, kind: 'file' | 'folder'): boolean {
  if (name.startsWith('.')) return false;
  return kind === 'folder' ? !TOOL_FOLDERS.test(name) : !PRODUCTS.some((rule) => rule.test(name));
}

/** The text of a source file, or `null` for a binary one. */
export function sourceText(bytes: Uint8Array): string | null {
  const isUtf16 = (bytes[0] ?? 0) + (bytes[1] ?? 0) === 0xfe + 0xff;
  return !isUtf16 && bytes.includes(0) ? null : decodeText(bytes);
}
