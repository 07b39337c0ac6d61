import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageFile } from './package.js';

const FOLDER = packageFile('scenarios');

/** Such as `road-salt` or `paper/theorem-12`. */
export function bundledNames(): string[] {
  return readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length).replaceAll('\\', '/'))
    .sort((a, b) => Number(a.includes('/')) - Number(b.includes('/')) || (a < b ? -1 : 1));
}

export function bundledPath(name: string): string | undefined {
  const path = join(FOLDER, `${name.replace(/\.yaml$/, '')}.yaml`);
  return /^[\w-]+(\/[\w-]+)?(\.yaml)?$/.test(name) && existsSync(path) ? path : undefined;
}

/** Its `description`, without the time that reading all of it would take. */
export function bundledSummary(name: string): string {
  const [entry] = /^description:.*(\n .*)*/m.exec(readFileSync(bundledPath(name)!, 'utf8')) ?? [];
  return entry ? (parse(entry) as { description: string }).description : '';
}
