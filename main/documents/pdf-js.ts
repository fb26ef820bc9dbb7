/** Loads pdf.js so that it reads in this thread, and draws nothing. */
import type * as PdfJs from 'pdfjs-dist/legacy/build/pdf.mjs';

let loading: Promise<typeof PdfJs> | undefined;

export function loadPdfJs(): Promise<typeof PdfJs> {
  return (loading ??= load());
}

async function load(): Promise<typeof PdfJs> {
  // It makes one matrix as it loads, for drawing, and warns that it has no canvas.
  Object.assign(globalThis, { DOMMatrix: Object });
  const { warn } = console;
  console.warn = () => undefined;
  try {
    // Once loaded, its parser is found through a global, and no worker is started for it.
    // @ts-expect-error The package has no types for this file.
    await import('pdfjs-dist/legacy/build/pdf.worker.mjs');
    return await import('pdfjs-dist/legacy/build/pdf.mjs');
  } finally {
    console.warn = warn;
  }
}
