import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { equalBytes } from '../common/index.ts';
import { cliError, reasonOf } from './errors.ts';

/** Differing files under one id. Only forms without a hash, or someone else's file, can cause a second. */
const MAX_NAMESAKES = 100;

export interface Inbox {
  /** The new file's path, or undefined if the message is there already. */
  write(id: string, message: Uint8Array): Promise<string | undefined>;
  has(id: string): boolean;
}

async function holds(path: string, message: Uint8Array): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  return file?.isFile() === true && file.size === message.length && equalBytes(await readFile(path), message);
}

/** Gives a finished file its name in one step, unless the name is taken. */
async function publish(temporary: string, path: string): Promise<boolean> {
  try {
    await link(temporary, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST' || existsSync(path)) return false;
    // Some file systems have no hard links. A rename is as atomic, but only the check above guards it.
    await rename(temporary, path);
  }
  return true;
}

/** A folder in which each message appears whole or not at all, once, and never in another file's place. */
export async function openInbox(folder: string): Promise<Inbox> {
  const fail = (error: unknown): never => {
    throw cliError('cannot-write', { name: folder, reason: reasonOf(error) });
  };
  const pathOf = (id: string, copy = 1): string => join(folder, `${id}${copy > 1 ? `.${copy}` : ''}.pgp`);

  async function write(id: string, message: Uint8Array): Promise<string | undefined> {
    const temporary = join(folder, `.${randomUUID()}.tmp`);
    try {
      for (let copy = 1; copy <= MAX_NAMESAKES; copy++) {
        const path = pathOf(id, copy);
        if (!existsSync(path)) {
          await writeFile(temporary, message, { flush: true });
          if (await publish(temporary, path)) return path;
        }
        if (await holds(path, message)) return undefined;
      }
      throw new Error(`more than the limit of ${MAX_NAMESAKES} files have the id ${id}`);
    } finally {
      await rm(temporary, { force: true });
    }
  }

  await mkdir(folder, { recursive: true }).catch(fail);
  return { write: (id, message) => write(id, message).catch(fail), has: (id) => existsSync(pathOf(id)) };
}
