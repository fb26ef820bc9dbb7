import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { View } from '../../core/debugger/view';
import type { Listing } from '../code/surface/surface';
import { useApp } from '../context';
import type { Inquiry, Page } from './inquiry';

interface Props {
  inquiry: Inquiry;
  view: View;
  page: Page;
  source: { file: string; text: string };
}

/** Keeps CodeMirror in step with the moment on screen. */
export function MarkedText({ inquiry, view, page, source }: Props): JSX.Element {
  const { messages } = useApp();
  const host = useRef<HTMLDivElement>(null);
  const [listing, setListing] = useState<Listing | null>(null);

  useLayoutEffect(() => {
    let made: Listing | undefined;
    void messages.inBackground(async () => {
      const { Listing } = await import('../code/surface/surface');
      if (!host.current) return;
      made = new Listing(host.current, (it) =>
        inquiry.move({ kind: 'moment', moment: it.moment }, it),
      );
      setListing(made);
    });
    return () => made?.destroy();
  }, [inquiry]);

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
