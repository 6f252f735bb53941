import { MAX_ARGON2_MEMORY_BYTES, MAX_ARGON2_PASSES, MAX_ARGON2_WORK_BYTES, MIB } from '../common/index.ts';
import { isCausedBy, type StringToKey } from './adapter/index.ts';
import { pgpError } from './errors.ts';

export function requirePassphrase(passphrase: string): void {
  if (passphrase.trim() === '') throw pgpError('empty-passphrase');
}

/** The spelling that every way of typing the passphrase leads back to. */
export function plainSpelling(passphrase: string): string {
  return passphrase.trim().normalize('NFC');
}

/** What the other side may have typed, likeliest first. OpenPGP hashes a passphrase's bytes as they come. */
export function spellings(passphrase: string): string[] {
  const trimmed = passphrase.trim();
  const forms = ['NFC', 'NFD', 'NFKC', 'NFKD'].flatMap((form) => [
    trimmed.normalize(form),
    passphrase.normalize(form),
  ]);
  return [...new Set([passphrase, trimmed, ...forms, `${trimmed} `])];
}

/** Refuses specifiers that together would take too much memory or time. */
export function checkArgon2Limits(specifiers: StringToKey[]): void {
  let work = 0;
  for (const { type, t: passes = 0, encodedM = 0 } of specifiers) {
    if (type !== 'argon2') continue;
    const memory = 1024 * 2 ** encodedM;
    if (memory > MAX_ARGON2_MEMORY_BYTES) {
      throw pgpError('argon2-memory', { limitMiB: MAX_ARGON2_MEMORY_BYTES / MIB });
    }
    if (passes > MAX_ARGON2_PASSES) throw pgpError('argon2-passes', { limit: MAX_ARGON2_PASSES });
    work += memory * passes;
  }
  if (work > MAX_ARGON2_WORK_BYTES) throw pgpError('argon2-work', { limitMiB: MAX_ARGON2_WORK_BYTES / MIB });
}

const EMPTY_WASM_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** Throws if `error` came of Argon2 being unable to run, which would otherwise pass for a wrong passphrase. */
export async function rethrowArgon2Failure(error: unknown): Promise<void> {
  if (isCausedBy(error, 'argon2-memory') || !(await canRunWasm())) throw pgpError('argon2-unavailable');
}

async function canRunWasm(): Promise<boolean> {
  try {
    await WebAssembly.compile(EMPTY_WASM_MODULE);
    return true;
  } catch {
    return false;
  }
}
