import type { Paper } from '../draft';
import * as theme from './theme';

const { ACCENT, CHANGE_STYLES, GUTTER_WIDTH, INK, MUTED, RULE, SHADE } = theme;
const TEXT = `'${theme.TEXT_FONT}', sans-serif`;
const CODE = `'${theme.CODE_FONT}', monospace`;

const syntaxRules = Object.entries(theme.SYNTAX_COLOURS).map(
  ([syntax, colour]) => `:is(.line, .listing) .${syntax} { color: ${colour}; }`,
);

// Ligatures are off so that `->` and `!=` look, and are copied, as they were typed.
export const REPORT_STYLES = `
.report { font: 10.5pt/1.45 ${TEXT}; color: ${INK}; overflow-wrap: anywhere; tab-size: 4; }
.report * { font-variant-ligatures: no-common-ligatures no-contextual !important; }
.title { border-bottom: 1.5pt solid ${ACCENT}; padding-bottom: 10pt; }
.title p { margin: 1pt 0; text-align: left; font-size: 11.5pt; }
h1, h2, h3, h4, h5 { color: ${ACCENT}; line-height: 1.2; text-align: left; break-after: avoid; }
h1 { font-size: 21pt; margin: 0 0 8pt; }
h2 { font-size: 15pt; margin: 20pt 0 7pt; padding-bottom: 2pt; border-bottom: 0.75pt solid ${RULE}; }
h3 { font-size: 12pt; margin: 14pt 0 5pt; }
h4, h5 { font-size: 10.5pt; margin: 11pt 0 4pt; color: ${INK}; }
h5 { font-style: italic; }
p { margin: 0 0 7pt; white-space: pre-wrap; }
ul, ol { margin: 0 0 7pt; padding-inline-start: 20pt; }
li > :is(p, ul, ol) { margin-bottom: 2pt; }
blockquote { margin: 0 0 7pt; padding-inline-start: 10pt; border-inline-start: 2pt solid ${RULE}; color: ${MUTED}; }
hr { margin: 10pt 0; border: 0; border-top: 0.5pt solid ${RULE}; }
code { font: 0.9em ${CODE}; font-weight: inherit; font-style: inherit; background: ${SHADE}; }
.listing { margin: 0 0 7pt; padding: 4pt 6pt; font: 8.5pt/1.4 ${CODE}; background: ${SHADE}; white-space: break-spaces; }
.console { margin-bottom: 10pt; font: 8.5pt/11pt ${CODE}; white-space: break-spaces; }
.console > div { min-height: 11pt; margin-left: 26pt; padding-left: 6pt; border-left: 0.5pt solid ${RULE}; break-inside: avoid; }
.console svg { float: left; width: 24pt; height: 11pt; margin-left: -34pt; fill: none; stroke: ${MUTED}; stroke-width: 0.6; stroke-linecap: round; stroke-linejoin: round; }
.leading { break-after: avoid; }
.note { color: ${MUTED}; break-after: avoid; }
.command { font: 9pt/1.4 ${CODE}; background: ${SHADE}; padding: 3pt 6pt; break-after: avoid; }
figure { margin: 10pt 0 12pt; }
.piece { break-inside: avoid; }
.piece:first-child, .piece:last-of-type { break-after: avoid; }
img, .piece > svg { display: block; margin: 0 auto; max-width: 100%; height: auto; }
figcaption { margin-top: 4pt; font-size: 9.5pt; color: ${MUTED}; text-align: center; break-inside: avoid; }
table { width: 100%; margin: 6pt 0 10pt; border-collapse: collapse; font-size: 9pt; }
tr { break-inside: avoid; }
tbody tr:first-child, tbody tr:nth-last-child(2) { break-after: avoid; }
th, td { padding: 2.5pt 5pt; border-bottom: 0.5pt solid ${RULE}; text-align: start; vertical-align: top; }
th { background: ${SHADE}; }
td { min-width: 7ch; }
td:first-child { min-width: 10ch; }
.hunk { margin-bottom: 6pt; border: 0.5pt solid ${RULE}; font: 8pt/1.4 ${CODE}; }
.within { padding: 1pt 6pt; background: ${SHADE}; color: ${MUTED}; break-after: avoid; }
.line { padding-left: ${GUTTER_WIDTH}ch; text-indent: -${GUTTER_WIDTH}ch; white-space: break-spaces; }
.line:nth-child(-n + 2) { break-after: avoid; }
.whole { white-space: pre; }
.gutter { color: ${MUTED}; white-space: pre; user-select: none; }
.added { background: ${CHANGE_STYLES.added.fill}; }
.removed { background: ${CHANGE_STYLES.removed.fill}; }
${syntaxRules.join('\n')}
`;

export function printStyles(paper: Paper): string {
  return `
body { margin: 0 1px; }
@page {
  size: ${paper};
  margin: ${theme.MARGIN_MM}mm;
  @bottom-center { content: 'Page ' counter(page) ' of ' counter(pages); font: 9pt ${TEXT}; color: ${MUTED}; }
}`;
}
