// Folds the reader's bundle into one file, whose policy allows that file's own code and nothing else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { noticesFor } from './notices.ts';

const OPENPGP_PLACE = `OpenPGP.js is the first script element of this file, unchanged. To replace it, put your
version's openpgp.min.js there and its SHA-256 hash into the Content-Security-Policy at the top.`;

function allowed(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}

export function readerPage(script: string, style: string, moduleIds: readonly string[]): string {
  // These two would end or derail a script element. In code they occur only in strings and patterns.
  const inline = (code: string): string => code.replace(/<(?=!--|\/script)/gi, '\\x3C');
  const scripts = [readFileSync('node_modules/openpgp/dist/openpgp.min.js', 'utf8'), script].map(inline);
  const policy = [
    "default-src 'none'",
    // Argon2 is WebAssembly.
    `script-src ${scripts.map(allowed).join(' ')} 'wasm-unsafe-eval'`,
    `style-src ${allowed(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const notices = noticesFor(moduleIds, OPENPGP_PLACE).replace(/--!?>/g, '-- >');
  // Functions, because a replacement string would give meaning to each $ in the code.
  return readFileSync('extension/reader/reader.html', 'utf8')
    .replace('POLICY', policy.join('; '))
    .replace('</head>', () => `<style>${style}</style>\n</head>`)
    .replace(
      '</body>',
      () => `${scripts.map((code) => `<script>${code}</script>\n`).join('')}<!--\n${notices}-->\n</body>`,
    );
}
