import browser from 'webextension-polyfill';

const CALL_EVERY_MS = 10_000;

/** Keeps the browser from stopping the worker, until the returned function is called. */
export function stayAwake(): () => void {
  // Any call of an extension API resets the browser's 30-second idle timer.
  const timer = setInterval(() => void browser.runtime.getPlatformInfo(), CALL_EVERY_MS);
  return () => clearInterval(timer);
}
