import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { CODE_FONT, TEXT_FONT } from '../../core/report/formats/theme';
import { packagePath } from '../paths';

const FONTS = [
  { family: TEXT_FONT, id: 'atkinson-hyperlegible-next', weight: 400 },
  { family: TEXT_FONT, id: 'atkinson-hyperlegible-next', weight: 700 },
  { family: TEXT_FONT, id: 'atkinson-hyperlegible-next', weight: 400, style: 'italic' },
  { family: TEXT_FONT, id: 'atkinson-hyperlegible-next', weight: 700, style: 'italic' },
  { family: CODE_FONT, id: 'jetbrains-mono', weight: 400 },
  { family: CODE_FONT, id: 'jetbrains-mono', weight: 700 },
];

/** A file inside an installed package, wherever npm or the packager put it. */
export function readDependencyFile(specifier: string): Buffer {
  return readFileSync(createRequire(packagePath('package.json')).resolve(specifier));
}

/** The report's own fonts cover Latin. Other scripts come from the fonts of the system. */
export function readFonts(): { family: string; weight: number; style: string; woff2: Buffer }[] {
  return FONTS.map(({ family, id, weight, style = 'normal' }) => {
    const woff2 = readDependencyFile(
      `@fontsource/${id}/files/${id}-latin-${weight}-${style}.woff2`,
    );
    return { family, weight, style, woff2 };
  });
}
