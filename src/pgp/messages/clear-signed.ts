import type { Bytes } from '../../common/index.ts';
import { type Packet, TAG } from '../../packets/index.ts';
import { fromByteString, toByteString } from '../../text/index.ts';
import { typedTextLiteral } from '../content/payload.ts';
import { pgpError } from '../errors.ts';
import { readArmoredPackets } from '../packets.ts';

const BEGIN = /-----BEGIN PGP SIGNED MESSAGE-----\r?\n(?:Hash: .*\r?\n){0,8}[ \t]*\r?\n/;
const END = /\r?\n-----BEGIN PGP SIGNATURE-----/;

/** RFC 9580 section 7: the signature covers neither dash escapes nor the blanks at the end of a line. */
function signedLine(line: string): string {
  const lineBreak = line.endsWith('\r') ? '\r' : '';
  let end = line.length - lineBreak.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(line.startsWith('- ') ? 2 : 0, end) + lineBreak;
}

/** What `gpg --clearsign` writes, as the packets of a signed message. Text around it is unsigned, and left out. */
export function readClearSigned(bytes: Bytes): Packet[] {
  const text = toByteString(bytes);
  const begin = BEGIN.exec(text);
  const rest = begin ? text.slice(begin.index + begin[0].length) : '';
  const end = rest.search(END);
  const packets = end < 0 ? [] : readArmoredPackets(rest.slice(end));
  if (packets.length === 0) throw pgpError('message-altered');
  const signed = rest.slice(0, end).split('\n').map(signedLine).join('\n');
  return [...packets, { tag: TAG.literal, body: typedTextLiteral(fromByteString(signed)) }];
}
