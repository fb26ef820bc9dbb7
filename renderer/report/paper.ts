/** The Markdown parser and the report's layout. They load with the preview, and not at every start. */
export { assembleReport, printedDate } from '../../core/report/assemble';
export { toHtml } from '../../core/report/formats/html';
export { REPORT_STYLES } from '../../core/report/formats/html-styles';
