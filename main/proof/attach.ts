import type { Format } from '../../core/report/exporting';

/** The same document with a packed proof in it, where no page shows it. */
export async function attachProof(
  format: Format,
  document: Uint8Array,
  packed: Uint8Array,
): Promise<Uint8Array> {
  if (format === 'pdf') return (await import('./attach-pdf')).attachToPdf(document, packed);
  return (await import('./attach-docx')).attachToDocx(document, packed);
}
