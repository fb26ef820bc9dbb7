/**
 * When the focused control is removed, hidden or disabled, the browser drops the focus to the top
 * of the page. This hands it to the nearest part that is still there instead. It never goes to
 * another button, which the next press of a key would set off.
 */
export function keepFocus(): void {
  /** The focused element, and then its ancestors as they were when it took the focus. */
  let path: HTMLElement[] = [];
  addEventListener('focusin', (event) => {
    path = event.composedPath().filter((it) => it instanceof HTMLElement);
  });
  const watcher = new MutationObserver((changes) => {
    const [focused, ...ancestors] = path;
    const { activeElement, body } = document;
    if (!focused || (activeElement !== focused && activeElement !== body)) return;
    // Asking what is visible costs a layout, and the console changes its rows all the time.
    const mayBeHidden = changes.some(({ type }) => type === 'attributes');
    if (focused.isConnected && (!mayBeHidden || isUsable(focused))) return;
    const heir = ancestors.find(isUsable);
    if (!heir) return;
    if (!heir.hasAttribute('tabindex')) heir.tabIndex = -1;
    (heir === body ? document.querySelector('main') : heir)?.focus({ preventScroll: true });
  });
  const attributeFilter = ['disabled', 'hidden', 'data-presentation'];
  watcher.observe(document.documentElement, { subtree: true, childList: true, attributeFilter });
}

function isUsable(element: HTMLElement): boolean {
  return element.isConnected && !element.matches(':disabled') && element.offsetHeight > 0;
}
