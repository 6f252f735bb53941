import { type Config, enums } from 'openpgp';

/**
 * Every setting of OpenPGP.js, passed to every call. None is taken from its global `config`, which belongs
 * to whoever else uses it in the same program. Those without a comment are its defaults.
 */
export const CONFIG: Config = {
  // What is written
  preferredHashAlgorithm: enums.hash.sha512,
  preferredSymmetricAlgorithm: enums.symmetric.aes256,
  preferredCompressionAlgorithm: enums.compression.uncompressed,
  preferredAEADAlgorithm: enums.aead.gcm,
  aeadProtect: false,
  aeadChunkSizeByte: 12,
  v6Keys: false,
  s2kType: enums.s2k.iterated,
  s2kIterationCountByte: 255, // The most that the format allows, and what GnuPG 2.2 still reads.
  s2kArgon2Params: { passes: 3, parallelism: 4, memoryExponent: 16 },
  passwordCollisionCheck: false,
  nonDeterministicSignaturesViaNotation: true,
  showVersion: false,
  showComment: false,
  versionString: '', // Never shown.
  commentString: '', // Never shown.

  // What is read
  enableParsingV5Entities: true, // GnuPG 2.4 makes v5 keys for Curve448.
  parseAEADEncryptedV4KeysAsLegacy: false,
  enforceGrammar: true,
  ignoreUnsupportedPackets: true,
  ignoreMalformedPackets: false,
  additionalAllowedPackets: [],
  knownNotations: [],
  maxUserIDLength: 5120,
  maxArgon2MemoryExponent: 30,
  maxDecompressedMessageSize: Infinity,
  useEllipticFallback: true,

  // What is trusted
  allowMissingKeyFlags: true, // As in GnuPG, an old key without flags may do what its algorithm can.
  allowUnauthenticatedMessages: false,
  allowUnauthenticatedStream: false,
  allowInsecureDecryptionWithSigningKeys: false,
  allowInsecureVerificationWithReformattedKeys: false,
  constantTimePKCS1Decryption: false,
  constantTimePKCS1DecryptionSupportedSymmetricAlgorithms: new Set([
    enums.symmetric.aes128,
    enums.symmetric.aes192,
    enums.symmetric.aes256,
  ]),
  minRSABits: 2047,
  rejectHashAlgorithms: new Set([enums.hash.md5, enums.hash.ripemd]),
  rejectMessageHashAlgorithms: new Set([enums.hash.md5, enums.hash.ripemd, enums.hash.sha1]),
  rejectPublicKeyAlgorithms: new Set([enums.publicKey.elgamal, enums.publicKey.dsa]),
  rejectCurves: new Set([enums.curve.secp256k1]),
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
