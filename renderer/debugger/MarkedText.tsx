import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { MarkedLine, View } from '../../core/debugger/view';
import { useListing } from '../code/use-listing';
import type { Inquiry, Page } from './inquiry';

interface Props {
  inquiry: Inquiry;
  view: View;
  page: Page;
  source: { file: string; text: string };
}

/** Keeps CodeMirror in step with the moment on screen. */
export function MarkedText({ inquiry, view, page, source }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const goTo = (line: MarkedLine): void =>
    inquiry.move({ kind: 'moment', moment: line.moment }, line);
  const listing = useListing(host, goTo, inquiry);

  useLayoutEffect(() => {
    const [next] = view.stack;
    listing?.show(source, {
      ran: view.stay.lines.filter(({ file }) => file === source.file),
      next: next?.file === source.file ? next.line : null,
      shown: page.line,
    });
  }, [listing, view, page]);

  return <div ref={host} class="marked-text" />;
}
