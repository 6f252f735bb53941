import { v4 as randomId } from 'uuid';
import type { Topic } from '../model.ts';
import { changeSlot } from '../session.ts';

/** Tells the open screens to load these things again. */
export async function announce(...topics: Topic[]): Promise<void> {
  await Promise.all(topics.map((topic) => changeSlot(topic).set(randomId())));
}
