import { effect } from '@preact/signals';
import { render, type JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { assembleReport, printedDate } from '../../core/report/assemble';
import { toHtml } from '../../core/report/formats/html';
import { REPORT_STYLES } from '../../core/report/formats/html-styles';
import type { Material } from '../../core/report/material';
import { partHeading, type Part } from '../../core/report/model';
import { Pane } from '../shell/Pane';
import { pictureUrl } from './capture-state';
import { material } from './code-state';

const TYPING_PAUSE_MS = 150;

/** A shadow tree keeps the paper's styles and the window's apart. */
let paper: ShadowRoot | undefined;

export function Preview(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    paper = host.current?.attachShadow({ mode: 'open' });
    return effect(() => {
      const timer = setTimeout(draw, TYPING_PAUSE_MS, material.value);
      return () => clearTimeout(timer);
    });
  }, []);
  return (
    <Pane name="Preview">
      <div class="report-desk" tabIndex={0} role="document" aria-label="The report">
        <div class="report-paper" ref={host} />
      </div>
    </Pane>
  );
}

export function previewPart(part: Part): void {
  const headings = [...(paper?.querySelectorAll('h2') ?? [])];
  const heading = headings.find(({ textContent }) => textContent === partHeading(part));
  heading?.scrollIntoView({ block: 'start' });
}

function draw(current: Material): void {
  if (!paper) return;
  const seen = new Map<string, number>();
  const blocks = toHtml(assembleReport(current, printedDate(new Date())), pictureUrl).map(
    (html) => {
      // Keyed by content, so that typing leaves the pictures and the code where they are.
      const repeat = (seen.get(html) ?? 0) + 1;
      seen.set(html, repeat);
      return <div key={`${repeat}${html}`} dangerouslySetInnerHTML={{ __html: html }} />;
    },
  );
  render(
    <div class="report">
      <style>{REPORT_STYLES}</style>
      {blocks}
    </div>,
    paper,
  );
}
