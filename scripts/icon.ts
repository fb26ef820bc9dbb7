// `npm run icon`: draws the pictures in assets/ from the SVG.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { ROOT, runMain } from './script';

/** Each platform's icon is made from the large one. The window decodes its own at every launch. */
const WIDTHS = { 'icon.png': 512, 'window-icon.png': 128 };

runMain(async () => {
  await initWasm(readFileSync(require.resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const svg = readFileSync(join(ROOT, 'assets', 'icon.svg'));
  for (const [name, width] of Object.entries(WIDTHS)) {
    const picture = new Resvg(svg, { fitTo: { mode: 'width', value: width } }).render();
    writeFileSync(join(ROOT, 'assets', name), picture.asPng());
  }
  return 0;
});
