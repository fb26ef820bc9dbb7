import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inScratchFolder } from '../script';
import { thirdPartyLicences } from './licences';

test('covers bundled packages, what they depend on, and what is loaded at run time', () => {
  const text = thirdPartyLicences([
    'core/stamp.ts',
    'node_modules/@preact/signals/dist/signals.mjs',
  ]);
  for (const name of ['@preact/signals', '@preact/signals-core', 'v86', '@resvg/resvg-wasm']) {
    expect(text).toMatch(new RegExp(`=\n${name} \\d.*\n\n\\S`));
  }
  expect(text).toContain('Berkeley SoftFloat');
  expect(text).toContain('SIL OPEN FONT LICENSE');
  expect(text).not.toContain('\nvitest ');
});

test('a package with no licence text stops the build', () =>
  inScratchFolder(async (scratch) => {
    const folder = join(scratch, 'node_modules', 'bare');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "name": "bare", "version": "1.0.0" }');
    const file = join(folder, 'index.js').replaceAll('\\', '/');
    expect(() => thirdPartyLicences([file])).toThrow('bare has no licence text');
  }));
