import { BrowserWindow } from 'electron';

/** Prints an HTML file in a window that is never shown. The page sets paper and margins. */
export async function printPdf(page: string): Promise<Uint8Array> {
  const window = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, offscreen: true, partition: 'print' },
  });
  try {
    await window.loadFile(page);
    return await window.webContents.printToPDF({
      printBackground: true,
      preferCSSPageSize: true,
      generateTaggedPDF: true,
      generateDocumentOutline: true,
    });
  } finally {
    window.destroy();
  }
}
