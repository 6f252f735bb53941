import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

interface Tool {
  /** The environment variable that names the program outright. */
  setting: string;
  commands: string[];
  debianPackage: string;
}

const TOOLS = {
  chromium: {
    setting: 'CHUNKLINK_CHROMIUM',
    commands: ['chromium', 'chromium-browser', 'google-chrome'],
    debianPackage: 'chromium',
  },
  firefox: {
    setting: 'CHUNKLINK_FIREFOX',
    commands: ['firefox-esr', 'firefox'],
    debianPackage: 'firefox-esr',
  },
  gpg: { setting: 'CHUNKLINK_GPG', commands: ['gpg', 'gpg2'], debianPackage: 'gnupg' },
  sqop: { setting: 'CHUNKLINK_SQOP', commands: ['sqop'], debianPackage: 'sqop' },
  nginx: { setting: 'CHUNKLINK_NGINX', commands: ['nginx'], debianPackage: 'nginx' },
  openssl: { setting: 'CHUNKLINK_OPENSSL', commands: ['openssl'], debianPackage: 'openssl' },
  webkit: { setting: 'CHUNKLINK_WEBKIT', commands: ['WebKitWebDriver'], debianPackage: 'webkit2gtk-driver' },
  xvfb: { setting: 'CHUNKLINK_XVFB', commands: ['Xvfb'], debianPackage: 'xvfb' },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;
export const ALL_TOOLS = Object.keys(TOOLS) as ToolName[];
export const isRoot = process.getuid?.() === 0;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findTool(name: ToolName): string | undefined {
  const { setting, commands } = TOOLS[name];
  const chosen = process.env[setting];
  if (chosen) {
    if (isProgram(chosen)) return chosen;
    throw new Error(`${setting} is set to ${chosen}, which is not a program. Correct it or unset it.`);
  }
  // Debian keeps nginx in /usr/sbin, which is not on an ordinary user's PATH.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const ending = process.platform === 'win32' ? '.exe' : '';
  return commands
    .flatMap((command) => folders.map((folder) => join(folder, command + ending)))
    .find(isProgram);
}

function missingTools(names: ToolName[]): Error {
  const lines = names.map(
    (name) =>
      `  ${name}: install the package "${TOOLS[name].debianPackage}", or set ${TOOLS[name].setting} to its path`,
  );
  const packages = names.map((name) => TOOLS[name].debianPackage).join(' ');
  return new Error(`Missing programs:\n${lines.join('\n')}\nOn Debian: sudo apt-get install ${packages}`);
}

/** The program's path. A missing tool throws, so that its tests fail and are never skipped. */
export function toolPath(name: ToolName): string {
  const path = findTool(name);
  if (!path) throw missingTools([name]);
  return path;
}

/** As root on Debian, installs what is missing. Elsewhere, throws with what to install. */
export function ensureTools(names: ToolName[]): void {
  const missing = names.filter((name) => !findTool(name));
  if (missing.length === 0) return;
  if (!isRoot || !existsSync('/etc/debian_version')) throw missingTools(missing);

  const apt = (...args: string[]): void => {
    // Standard output belongs to the caller's own result.
    execFileSync('apt-get', args, {
      stdio: ['ignore', 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  };
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...missing.map((name) => TOOLS[name].debianPackage));
}
