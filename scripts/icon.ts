// `npm run icon`: draws assets/icon.png, from which every platform's icon is made, from the SVG.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { ROOT, runMain } from './script';

runMain(async () => {
  await initWasm(readFileSync(require.resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const svg = readFileSync(join(ROOT, 'assets', 'icon.svg'));
  const picture = new Resvg(svg, { fitTo: { mode: 'width', value: 512 } }).render();
  writeFileSync(join(ROOT, 'assets', 'icon.png'), picture.asPng());
  return 0;
});
