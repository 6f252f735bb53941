import type { Config } from 'openpgp';
import { CONFIG } from './config.ts';
import type { ByteSource } from './progress.ts';

/**
 * Settings under which OpenPGP.js hands over the packets with these tags unparsed.
 * Left to itself it would decompress layer within layer, with no limit on their number.
 */
export function handingOver(
  tags: number[],
  receive: (tag: number, body: ByteSource) => void | Promise<void>,
): Config {
  const additionalAllowedPackets = tags.map(
    (tag) =>
      class {
        static readonly tag = tag;
        read(body: ByteSource): void | Promise<void> {
          return receive(tag, body);
        }
      },
  );
  return { ...CONFIG, additionalAllowedPackets };
}
