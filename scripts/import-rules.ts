// Checks a source file's imports against the table in `rooms.ts`.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { RESERVED_PACKAGES, ROOMS, type Room } from './rooms.ts';

interface Import {
  specifier: string;
  isType: boolean;
}

function importsOf(path: string, code: string): Import[] {
  const imports: Import[] = [];
  const note = (source: object | null, isType = false): void => {
    if (source) imports.push({ specifier: 'value' in source ? String(source.value) : '', isType });
  };
  new Visitor({
    ImportDeclaration: ({ source, importKind }) => note(source, importKind === 'type'),
    ExportNamedDeclaration: ({ source, exportKind }) => note(source, exportKind === 'type'),
    ExportAllDeclaration: ({ source, exportKind }) => note(source, exportKind === 'type'),
    ImportExpression: ({ source }) => note(source),
    TSImportType: ({ source }) => note(source, true),
  }).visit(parseSync(path, code).program);
  return imports;
}

const nameOf = ({ folder }: Room): string => posix.basename(folder);

/** `src` itself is a room only for the files that lie directly in it. */
function roomOf(path: string): Room | undefined {
  return ROOMS.find(({ folder }) =>
    folder === 'src' ? posix.dirname(path) === folder : path.startsWith(`${folder}/`),
  );
}

function packageFault(room: Room, { specifier, isType }: Import): string | undefined {
  const name = isBuiltin(specifier) ? 'node:' : (specifier.split('/')[0] ?? '');
  // The content script has the browser's API without the polyfill, but takes its types.
  const isFree = !RESERVED_PACKAGES.includes(name) || (isType && name === 'webextension-polyfill');
  return isFree || room.packages?.includes(name) ? undefined : `${room.folder} may not import ${name}`;
}

function importFault(path: string, room: Room, imported: Import): string | undefined {
  const { specifier, isType } = imported;
  if (!specifier) return 'an import must name its file outright';
  if (!specifier.startsWith('.')) return packageFault(room, imported);
  const target = posix.join(posix.dirname(path), specifier);
  const other = roomOf(target);
  if (other === room || (target.startsWith('public/') && path.startsWith('extension/'))) return undefined;
  if (!other) return `${target} is in no room`;
  const allowed = [...room.imports, ...((isType && room.typesOf) || [])];
  if (!allowed.includes(nameOf(other))) return `${room.folder} may not import ${other.folder}`;
  if (ROOMS.indexOf(other) > ROOMS.indexOf(room)) return `${other.folder} must stand above ${room.folder}`;
  const door = `${other.folder}/index.ts`;
  return target === door || target.endsWith('.css') ? undefined : `enter by the door, ${door}`;
}

/** What is wrong with the imports of the file at `path`, which counts from the project's root. */
export function importFaults(path: string, code: string): string[] {
  const room = roomOf(path);
  if (!room) return [`${path} is in no room`];
  return importsOf(path, code).flatMap((imported) => {
    const fault = importFault(path, room, imported);
    return fault ? `${path}, "${imported.specifier}": ${fault}` : [];
  });
}
