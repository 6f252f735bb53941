import { defineConfig, type EnvironmentOptions } from 'vite';

/** OpenPGP.js is LGPL, so it ships as this file of its own, which a user may replace. */
export const OPENPGP_FILE = 'vendor/openpgp.min.mjs';
/** The bundles are the same for both browsers; `scripts/build.ts` adds each browser's manifest. */
export const BUNDLE_DIR = `${import.meta.dirname}/dist/.bundle`;

const EXTENSION_TARGET = ['chrome140', 'firefox140'];

function script(name: string, format: 'es' | 'iife'): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      target: EXTENSION_TARGET,
      copyPublicDir: false,
      rolldownOptions: {
        input: `${import.meta.dirname}/extension/${name}/main.ts`,
        external: ['openpgp'],
        output: {
          format,
          entryFileNames: `${name}.js`,
          codeSplitting: false,
          paths: { openpgp: `./${OPENPGP_FILE}` },
        },
      },
    },
  };
}

export default defineConfig({
  root: 'extension/ui',
  publicDir: '../../public',
  logLevel: 'warn',
  builder: {},
  build: {
    outDir: BUNDLE_DIR,
    emptyOutDir: false,
    modulePreload: false,
    // The one large chunk is the word lists of the passphrase check, loaded only when needed.
    chunkSizeWarningLimit: 2000,
  },
  environments: {
    client: {
      build: {
        target: EXTENSION_TARGET,
        rolldownOptions: { input: ['extension/ui/popup.html', 'extension/ui/app.html'] },
      },
    },
    background: script('background', 'es'),
    content: script('content', 'iife'),
    // `scripts/build.ts` folds this one into a single page.
    reader: {
      consumer: 'client',
      build: {
        write: false,
        copyPublicDir: false,
        cssCodeSplit: false,
        // The oldest browsers that have all that the page uses.
        target: ['chrome126', 'firefox126', 'safari18'],
        rolldownOptions: {
          input: `${import.meta.dirname}/extension/reader/main.tsx`,
          external: ['openpgp'],
          output: { format: 'iife', globals: { openpgp: 'openpgp' } },
        },
      },
    },
  },
});
