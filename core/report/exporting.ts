export const FORMATS = ['pdf', 'docx'] as const;
export type Format = (typeof FORMATS)[number];

/** In the order in which they happen. */
export const EXPORT_STEPS = {
  read: 'Reading the captures and the code',
  layout: 'Laying out the pages',
  proof: 'Adding the proof',
  write: 'Writing the file',
} as const;

export type ExportStep = keyof typeof EXPORT_STEPS;
