// Where this page is shown. It is known before any state is read, since private windows have their own.
import browser from 'webextension-polyfill';

export const surface = document.documentElement.dataset.surface === 'popup' ? 'popup' : 'tab';
export const isPopup = surface === 'popup';

// On Android the popup fills the screen, so it is laid out like the tab.
if (navigator.userAgent.includes('Android')) document.documentElement.dataset.surface = 'tab';

export const [tabUnderPopup] = isPopup
  ? await browser.tabs.query({ active: true, currentWindow: true }).catch(() => [])
  : [];

/** In Chromium the popup itself is never private, but the tab under it may be. */
export const isPrivate = Boolean(tabUnderPopup?.incognito || browser.extension.inIncognitoContext);
