import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

/**
 * Calls `render` at most once in `gapMs`, and once more after the last change. In between it gives
 * the last result again, which Preact then skips.
 */
export function useThrottled(render: () => JSX.Element, gapMs: number): JSX.Element {
  const last = useRef<{ element: JSX.Element; at: number } | null>(null);
  const [, refresh] = useState({});
  const wait = (last.current?.at ?? -Infinity) + gapMs - performance.now();
  useEffect(() => {
    if (wait <= 0) return;
    const timer = setTimeout(() => refresh({}), wait);
    return () => clearTimeout(timer);
  });
  if (!last.current || wait <= 0) last.current = { element: render(), at: performance.now() };
  return last.current.element;
}
