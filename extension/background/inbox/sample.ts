import { split } from '../../../src/links/split.ts';
import { encrypt } from '../../../src/pgp/encrypt.ts';
import type { Intake } from '../../model.ts';
import { takeText } from './intake.ts';

/** The welcome page's sample takes the same road as a real message. */
export async function addSample(text: string, passphrase: string): Promise<Intake> {
  const links = await split(await encrypt({ text, files: [] }, { passphrase }), {
    maxLength: 200,
    spares: 0,
  });
  return takeText(links.join('\n'), { source: 'sample', isPrivate: false, byUser: true });
}
