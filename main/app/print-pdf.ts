import { BrowserWindow, type WebContents } from 'electron';

const OPTIONS = {
  printBackground: true,
  preferCSSPageSize: true,
  generateTaggedPDF: true,
  generateDocumentOutline: true,
};

/** Prints an HTML file in a window that is never shown. The page sets paper and margins. */
export async function printPdf(page: string, signal?: AbortSignal): Promise<Uint8Array> {
  const window = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, offscreen: true, partition: 'print' },
  });
  const stopped = new Promise<never>((_, reject) => {
    const stop = (): void =>
      reject(new Error('The process that prints the PDF stopped. Try again.'));
    window.webContents.once('render-process-gone', stop);
    signal?.addEventListener('abort', stop);
  });
  try {
    await Promise.race([stopped, window.loadFile(page)]);
    return await printUnless(stopped, window.webContents);
  } finally {
    window.destroy();
  }
}

/**
 * Electron 41 chains all of an app's prints on one promise, so after one that fails or hangs, none
 * works until a restart. The private method that it chains is therefore made to always fulfil.
 */
function printUnless(stopped: Promise<never>, contents: WebContents): Promise<Uint8Array> {
  const inner = contents as unknown as { _printToPDF(settings: unknown): Promise<Uint8Array> };
  const print = inner._printToPDF.bind(contents);
  return new Promise((resolve, reject) => {
    inner._printToPDF = async (settings) => {
      await Promise.race([stopped, print(settings)]).then(resolve, reject);
      return new Uint8Array();
    };
    contents.printToPDF(OPTIONS).catch(reject);
  });
}
