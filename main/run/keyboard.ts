const ERASE = new Set([0x08, 0x7f]);
/** Ctrl+U, and Ctrl+\, which also stops the bundled kernel's jobs. */
const ERASE_LINE = new Set([0x15, 0x1c]);
const NEWLINE = 0x0a;
const MAX_REMEMBERED_BYTES = 4096;

/** Input that waits until the kernel has room for it. */
export class Keyboard {
  private waiting = Buffer.alloc(0);
  private line: number[] = [];

  constructor(private readonly onEnter: (line: string) => void) {}

  get waitingBytes(): number {
    return this.waiting.length;
  }

  get isMidLine(): boolean {
    return this.waiting.length > 0 ? this.waiting.at(-1) !== NEWLINE : this.line.length > 0;
  }

  type(text: string): void {
    this.waiting = Buffer.concat([this.waiting, Buffer.from(text.replace(/\r\n?/g, '\n'))]);
  }

  discard(): void {
    this.waiting = Buffer.alloc(0);
  }

  take(room: number): Uint8Array {
    const bytes = this.waiting.subarray(0, room);
    this.waiting = this.waiting.subarray(bytes.length);
    for (const byte of bytes) this.follow(byte);
    return bytes;
  }

  /** Edits the line as the kernel will, to learn what command Enter gives it. */
  private follow(byte: number): void {
    if (byte === NEWLINE) this.onEnter(Buffer.from(this.line.splice(0)).toString());
    else if (ERASE.has(byte)) this.line.pop();
    else if (ERASE_LINE.has(byte)) this.line = [];
    else if (byte >= 0x20 && this.line.length < MAX_REMEMBERED_BYTES) this.line.push(byte);
  }
}
