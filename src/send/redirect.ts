// Whether a redirect leads to where the link still arrives. A login page answers 200 as readily as a mailbox does,
// and often has the whole link in its address, as the way back.
import { scan } from '../receive/index.ts';

const hasToken = (text: string): boolean => scan(text).blocks.length > 0;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The segments of the path, and the values of the query, that hold a token. */
function carriers(pathname: string, query: string): string[] {
  const values = query.split('&').map((parameter) => parameter.replace(/^[^=]*=(?=[^=])/, ''));
  return [...pathname.split('/'), ...values].map(decoded).filter(hasToken);
}

/** Where to go next: within the origin, and with the token still there, wrapped in nothing new. Undefined otherwise. */
export function redirectTarget(from: URL, location: string | null): URL | undefined {
  const target = location && URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (target?.origin !== from.origin) return undefined;
  // A further "?" begins the query of a way back that was not escaped.
  const query = target.search.split('?').slice(1, from.search.split('?').length + (from.search ? 0 : 1));
  const carried = carriers(target.pathname, query.join('?'));
  const isCarried = (sent: string): boolean =>
    carried.some((each) => sent.includes(each) || sent.includes(decoded(each)));
  return carriers(from.pathname, from.search.slice(1)).every(isCarried) ? target : undefined;
}
