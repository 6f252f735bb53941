// The list of the forms for writing.
import type { Form } from '../chunks/index.ts';
import { armorWriter } from './armor/frame.ts';
import { linkWriter } from './link/frame.ts';
import { qtWriter } from './qt/frame.ts';
import type { Writer } from './writer.ts';

export const WRITERS: Record<Form, Writer> = { link: linkWriter, qt: qtWriter, armor: armorWriter };
