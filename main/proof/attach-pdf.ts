import { AFRelationship, ParseSpeeds, PDFDocument } from '@cantoo/pdf-lib';
import { PROOF_FILE_NAME } from './proof';

export async function attachToPdf(document: Uint8Array, packed: Uint8Array): Promise<Uint8Array> {
  const pdf = await PDFDocument.load(document, {
    updateMetadata: false,
    parseSpeed: ParseSpeeds.Fastest,
  });
  await pdf.attach(packed, PROOF_FILE_NAME, {
    mimeType: 'application/zip',
    description: 'The sources, runs and policy behind this report, for MLFQ Lab to check',
    afRelationship: AFRelationship.Source,
  });
  return pdf.save({ objectsPerTick: Infinity, updateFieldAppearances: false });
}
