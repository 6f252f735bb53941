// The address of a hosted page, and the links that lead to it.
import { checkTemplate, DEFAULT_TEMPLATE } from '../../src/send/index.ts';
import { refusal } from './errors.ts';

/** The token follows "#", so it never reaches the host. Without an address, links open only in the extension. */
export function templateFor(pageAddress: string): string {
  return pageAddress ? `${pageAddress}#{chunk}` : DEFAULT_TEMPLATE;
}

/** The address in what was typed or pasted, which may be a whole link to the page. Empty stays empty. */
export function readPageAddress(typed: string): string {
  const text = typed.trim();
  if (text === '') return '';
  const hasScheme = /^[a-z][\w+.-]*:(?!\d)/i.test(text);
  const url = URL.parse(hasScheme ? text : `https://${text}`);
  const isPage = url && /^https?:$/.test(url.protocol) && !url.username && !url.password;
  // A lone word is no address. A query is left off a pasted link, but in an address it would mean something.
  const isPlain = isPage && (hasScheme || url.hostname.includes('.')) && (!url.search || url.hash);
  const address = isPlain ? url.origin + url.pathname : '';
  if (
    !address ||
    /\s|\{chunk\}/.test(text.split('#')[0] ?? '') ||
    templateFor(address) === DEFAULT_TEMPLATE
  ) {
    throw refusal('bad-page-address');
  }
  if (checkTemplate(templateFor(address)).insecure) throw refusal('page-address-insecure');
  return address;
}

/** Whether a link or a template leads to the page, under any name that a host gives to a folder's page. */
export function leadsToPage(link: string, pageAddress: string): boolean {
  const folder = (address: string): string =>
    address.replace(/[?#].*/s, '').replace(/\/(?:index\.html|reader\.html)?$/, '');
  return pageAddress !== '' && link.includes('#') && folder(link) === folder(pageAddress);
}
