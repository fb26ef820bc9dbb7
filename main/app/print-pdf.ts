import { BrowserWindow } from 'electron';

/** Prints an HTML file in a window that is never shown. The page sets paper and margins. */
export async function printPdf(page: string, signal?: AbortSignal): Promise<Uint8Array> {
  const window = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, offscreen: true, partition: 'print' },
  });
  // Electron never answers a print whose process has died.
  const stopped = new Promise<never>((_, reject) => {
    const stop = (): void =>
      reject(new Error('The process that prints the PDF stopped. Try again.'));
    window.webContents.once('render-process-gone', stop);
    signal?.addEventListener('abort', stop);
  });
  try {
    return await Promise.race([stopped, print(window, page)]);
  } finally {
    window.destroy();
  }
}

async function print(window: BrowserWindow, page: string): Promise<Uint8Array> {
  await window.loadFile(page);
  return window.webContents.printToPDF({
    printBackground: true,
    preferCSSPageSize: true,
    generateTaggedPDF: true,
    generateDocumentOutline: true,
  });
}
