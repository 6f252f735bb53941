// Where this copy of the page is, and what came with it.
import { LINKS_ELEMENT_ID } from '../../src/send/index.ts';
import { DEFAULT_SETTINGS } from '../shared/index.ts';

/** In a saved page: the links of its message. Such a page shows that alone, and keeps nothing. */
export const ownLinks = document.getElementById(LINKS_ELEMENT_ID)?.textContent.trim() ?? '';

/** What another app has shared to the installed site. Its service worker puts that into the page. */
export const sharedText: string = JSON.parse(document.getElementById('shared')?.textContent ?? '""');

/** Where new links lead: here, if this is a hosted page. A file's path is of use to nobody else, and may name its owner. */
export function pageAddress(): string {
  const isHosted = /^https?:$/.test(location.protocol) && !ownLinks;
  return isHosted
    ? location.origin + location.pathname.replace(/\/index\.html$/, '/')
    : DEFAULT_SETTINGS.pageAddress;
}

/** Only the site has a manifest, and with it a service worker. Without one the page still works, though not offline. */
export function workOffline(): void {
  if (document.querySelector('link[rel=manifest]'))
    navigator.serviceWorker?.register('sw.js').catch(() => undefined);
}
