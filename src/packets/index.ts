// OpenPGP's packet framing, without OpenPGP.js and without any cryptography.

export { bodyOfFrame, framesOf, type Packet, TAG, writePackets } from './framing.ts';
export { endsExactly, pgpKind } from './kind.ts';
