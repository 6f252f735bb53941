import { type JSX, render } from 'preact';

/**
 * Shows the app. A browser keeps a page that is left, and Back brings it up as it was, so on leaving
 * the app is taken down with all that its screens hold. `onReturn` is for that coming back.
 */
export function mount(app: JSX.Element, onReturn = (): void => render(app, document.body)): void {
  addEventListener('pagehide', () => render(null, document.body));
  addEventListener('pageshow', ({ persisted }) => persisted && onReturn());
  render(app, document.body);
}
