// The queue's two packages are optional, and must lie where Node looks from this file.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { packageFile } from '../../formats/package.js';
import { InputError, codeOf } from '../../market/validation/errors.js';

const PACKAGES = 'bullmq@6 ioredis@6';

function installAdvice(): string {
  const root = dirname(packageFile('package.json'));
  const project = basename(dirname(root)) === 'node_modules' ? dirname(dirname(root)) : root;
  // The folder that holds npm's global packages is no project.
  return existsSync(join(project, 'package.json'))
    ? `in ${project}, run: npm install ${PACKAGES}`
    : `run: npm install -g ${PACKAGES}`;
}

export async function queuePackages(): Promise<[typeof BullMq, typeof Redis]> {
  try {
    return [await import('bullmq'), (await import('ioredis')).Redis];
  } catch (error) {
    if (!String(codeOf(error)).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new InputError(`--queue needs two optional packages beside Bluffbox; ${installAdvice()}`);
  }
}
