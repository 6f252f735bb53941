import { sendError } from './errors.ts';

export const DEFAULT_TEMPLATE = 'https://chunklink.invalid/#{chunk}';
const PLACEHOLDER = '{chunk}';
/**
 * Stands in for a token while the template is parsed as a URL. Its capitals show if it gets lower-cased.
 * It has no marker, or the scanner would take it for a damaged link in a saved page's code.
 */
const SAMPLE = 'SampleOfToken';

export interface TemplateInfo {
  /** Present for http and https templates. */
  origin?: string;
  /** The chunk is in the part of an http or https URL that reaches the server. */
  deliverable: boolean;
  /** Plain http to a host other than this machine. */
  insecure: boolean;
}

export function fillTemplate(template: string, token: string): string {
  return template.replace(PLACEHOLDER, () => token);
}

function sampleUrl(template: string): URL | undefined {
  if (template.split(PLACEHOLDER).length !== 2) throw sendError('bad-template');
  if (!/^\s*https?:/i.test(template)) return undefined;
  const sample = fillTemplate(template, SAMPLE);
  const url = URL.canParse(sample) ? new URL(sample) : undefined;
  if (!url || !(url.pathname + url.search + url.hash).includes(SAMPLE)) throw sendError('bad-template-url');
  return url;
}

/** @throws `bad-template` or `bad-template-url`. A template need not be a URL at all. */
export function checkTemplate(template: string): TemplateInfo {
  const url = sampleUrl(template);
  if (!url) return { deliverable: false, insecure: false };
  const isLoopback = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/.test(url.hostname);
  return {
    origin: url.origin,
    // fetch refuses a URL that holds a user name or a password.
    deliverable: (url.pathname + url.search).includes(SAMPLE) && !url.username && !url.password,
    insecure: url.protocol === 'http:' && !isLoopback,
  };
}

/** The characters that a template adds to a token: as written or as a browser sends it, whichever is more. */
export function templateLength(template: string): number {
  const sample = fillTemplate(template, SAMPLE);
  // Addresses of other schemes, `file://` for one, are encoded too.
  const isAddress = /^[\w+.-]+:\/\//.test(sample) && URL.canParse(sample);
  const sent = sampleUrl(template)?.href ?? (isAddress ? new URL(sample).href : '');
  return Math.max(template.length - PLACEHOLDER.length, sent.length - SAMPLE.length);
}
