// `npm run package`: what the stores ask for, after a build. One commit always gives the same bytes.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import project from '../package.json' with { type: 'json' };
import { zipFiles, zipFolder } from './zip.ts';

const FOLDER = 'dist/packages';

const sources = execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8' }).split('\0').filter(Boolean);
const archives = {
  chrome: zipFolder('dist/chrome'),
  firefox: zipFolder('dist/firefox'),
  source: zipFiles('.', sources),
};

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
for (const [name, bytes] of Object.entries(archives)) {
  const path = `${FOLDER}/${project.name}-${project.version}-${name}.zip`;
  writeFileSync(path, bytes);
  console.log(path);
}
