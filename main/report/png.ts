import { crc32 } from 'node:zlib';
import type { CaptureFile } from '../../core/report/figure-list';
import { captureLabelSchema, type CaptureLabel } from '../../core/report/capture-label';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
/** A chunk is its length, its type, its data and a checksum. The header is the first. */
const CHUNK_OVERHEAD = 12;
const HEADER_END = SIGNATURE.length + CHUNK_OVERHEAD + 13;
/** The start of an `iTXt` chunk: our keyword, no compression, no language and no translation. */
const LABEL_PREFIX = Buffer.from('MLFQ Lab\0\0\0\0\0', 'latin1');
const MAX_PIXELS = 100_000_000;

/** Puts the label inside the picture, so that a capture is one file, written in one step. */
export function withLabel(png: Buffer, label: CaptureLabel): Buffer {
  const data = Buffer.concat([LABEL_PREFIX, Buffer.from(JSON.stringify(label))]);
  const chunk = Buffer.alloc(CHUNK_OVERHEAD + data.length);
  chunk.writeUInt32BE(data.length);
  chunk.write('iTXt', 4);
  data.copy(chunk, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, HEADER_END), chunk, png.subarray(HEADER_END)]);
}

/** The size and label of a picture, or `null` if it is not a PNG, is cut off or is damaged. */
export function inspectPng(png: Buffer): Omit<CaptureFile, 'file'> | null {
  const hasHeader = png.length >= HEADER_END && png.toString('latin1', 12, 16) === 'IHDR';
  if (!hasHeader || !SIGNATURE.equals(png.subarray(0, SIGNATURE.length))) return null;
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  if (width * height === 0 || width * height > MAX_PIXELS) return null;
  let label: CaptureLabel | null = null;
  for (let at = SIGNATURE.length; at + CHUNK_OVERHEAD <= png.length;) {
    const end = at + 8 + png.readUInt32BE(at);
    if (end + 4 > png.length || crc32(png.subarray(at + 4, end)) !== png.readUInt32BE(end)) break;
    const type = png.toString('latin1', at + 4, at + 8);
    if (type === 'IEND') return { width, height, label };
    if (type === 'iTXt') label ??= parseLabel(png.subarray(at + 8, end));
    at = end + 4;
  }
  return null;
}

function parseLabel(data: Buffer): CaptureLabel | null {
  if (!LABEL_PREFIX.equals(data.subarray(0, LABEL_PREFIX.length))) return null;
  try {
    return captureLabelSchema.parse(JSON.parse(data.toString('utf8', LABEL_PREFIX.length)));
  } catch {
    // A label from a newer version takes nothing away from the picture.
    return null;
  }
}
