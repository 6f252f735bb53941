// Whether a redirect leads to where the link still arrives. A login page answers 200 as readily as a mailbox does.
import { scan } from '../receive/index.ts';

/** The tokens in a text, however they are escaped there. */
const tokensIn = (text: string): string[] => scan(text).blocks.map(({ id, number }) => `${id}/${number}`);

/** What a server sees of the address, less a new parameter that only says where to go back to after a login. */
function keptPart(target: URL, from: URL): string {
  const isWayBack = (name: string, value: string): boolean =>
    /^(?:\/|https?:)/i.test(value) && value !== from.searchParams.get(name);
  const parameters = target.search.slice(1).split('&');
  const kept = parameters.filter((it) => ![...new URLSearchParams(it)].some((pair) => isWayBack(...pair)));
  return `${target.pathname}?${kept.join('&')}`;
}

/** Where to go next: within the origin, and with the token still there. Undefined otherwise. */
export function redirectTarget(from: URL, location: string | null): URL | undefined {
  const target = location && URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (target?.origin !== from.origin) return undefined;
  const carried = tokensIn(keptPart(target, from));
  return tokensIn(from.pathname + from.search).every((token) => carried.includes(token)) ? target : undefined;
}
