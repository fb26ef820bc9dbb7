import * as theme from '../report/formats/theme';
import { FAULT_COLOUR } from './feedback-timeline';

const { ACCENT, INK, MUTED, RULE, SHADE } = theme;
const [GOOD, UNSURE] = ['#1b6b35', '#7a5200'];
/** The page carries no fonts, so that it stays small enough to mail. */
const TEXT = `'${theme.TEXT_FONT}', system-ui, sans-serif`;
const CODE = `'${theme.CODE_FONT}', ui-monospace, Menlo, Consolas, monospace`;

export const FEEDBACK_STYLES = `
html { background: #ffffff; print-color-adjust: exact; }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 11pt/1.45 ${TEXT}; color: ${INK}; overflow-wrap: anywhere; }
header { border-bottom: 1.5pt solid ${ACCENT}; padding-bottom: 6pt; }
h1, h2, h3 { color: ${ACCENT}; line-height: 1.2; break-after: avoid; }
h1 { font-size: 20pt; margin: 0 0 6pt; }
h2 { font-size: 15pt; margin: 20pt 0 6pt; }
h3 { font-size: 12pt; margin: 16pt 0 5pt; }
section + section { margin-top: 24pt; border-top: 1pt solid ${RULE}; }
p, ul, dl { margin: 0 0 6pt; }
.muted, figcaption { color: ${MUTED}; font-size: 9.5pt; }
.outcome { padding: 7pt 10pt 2pt; margin-bottom: 6pt; border-left: 4pt solid; background: ${SHADE}; break-inside: avoid; }
.outcome p { color: ${INK}; }
.outcome .standing { color: inherit; font-size: 14pt; font-weight: 700; margin-bottom: 2pt; }
.good { color: ${GOOD}; }
.bad { color: ${FAULT_COLOUR}; }
.unsure { color: ${UNSURE}; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 3pt 12pt; }
dt { font-weight: 700; }
dd { margin: 0; }
figure { margin: 8pt 0 10pt; break-inside: avoid; }
figure > svg { display: block; width: 100%; height: auto; }
svg { font-family: inherit; }
.key { display: flex; flex-wrap: wrap; gap: 2pt 12pt; margin-bottom: 3pt; font-size: 9.5pt; }
.key span { display: flex; align-items: center; gap: 4pt; }
.listing { border: 0.5pt solid ${RULE}; padding: 2pt 0; font: 8.5pt/1.45 ${CODE}; font-variant-ligatures: none; tab-size: 4; }
.listing div { padding-left: 8ch; text-indent: -8ch; white-space: pre-wrap; }
.listing .cited { background: #ffe3e1; font-weight: 700; }
.details div { padding: 0 1ch; text-indent: 0; }
.gutter { color: ${MUTED}; white-space: pre; user-select: none; }
.place { margin-bottom: 8pt; break-inside: avoid; }
.place p { margin-bottom: 3pt; }
code { font: 9.5pt ${CODE}; font-variant-ligatures: none; }
h3 + .lead { break-after: avoid; }
.whole { white-space: pre; }
table { break-inside: avoid; width: 100%; margin-bottom: 6pt; border-collapse: collapse; font-size: 10pt; }
th, td { padding: 2.5pt 6pt; border-bottom: 0.5pt solid ${RULE}; text-align: start; vertical-align: top; }
thead th { background: ${SHADE}; }
th, .short { white-space: nowrap; }
${Object.entries(theme.SYNTAX_COLOURS)
  .map(([syntax, colour]) => `.listing .${syntax} { color: ${colour}; }`)
  .join('\n')}
@page { margin: 16mm; }
@media print { body { max-width: none; margin: 0 1px; padding: 0; font-size: 10pt; } }
`;
