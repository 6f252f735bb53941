import { type Config, config, enums } from 'openpgp';

/** Passed to every call, so that OpenPGP.js's global settings stay as its other users left them. */
export const CONFIG: Config = {
  ...config,
  // The most that the format allows, and what GnuPG 2.2 still reads.
  s2kIterationCountByte: 255,
  // GnuPG 2.4 makes v5 keys for Curve448.
  enableParsingV5Entities: true,
  // As in GnuPG, an old key without flags may do what its algorithm can.
  allowMissingKeyFlags: true,
};

/** Argon2id with 3 passes over 64 MiB: the setting of RFC 9580 section 3.7.1.4 for small machines. */
export const ARGON2_CONFIG: Config = { ...CONFIG, s2kType: enums.s2k.argon2 };

/** Checks the arithmetic of a signature alone. Never the ground for calling one good. */
export const ANY_STRENGTH_CONFIG: Config = {
  ...CONFIG,
  minRSABits: 0,
  rejectCurves: new Set(),
  rejectHashAlgorithms: new Set(),
  rejectMessageHashAlgorithms: new Set(),
  rejectPublicKeyAlgorithms: new Set(),
};

/** OpenPGP.js documents `null` as "skip the checks of time", but most of its declarations omit it. */
export const ANY_TIME = null as unknown as Date;
