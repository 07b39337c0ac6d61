// Where the installed package keeps its files. This module lies two folders deep in the source, in
// the library's build and in the command's, so the others ask it rather than `import.meta.url`.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

const manifest = readFileSync(packageFile('package.json'), 'utf8');

export const TOOL_VERSION = (JSON.parse(manifest) as { version: string }).version;
