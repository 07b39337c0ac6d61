// Turns a rule's module, and all that it imports, into plain data that any thread can run.
import { readFileSync } from 'node:fs';
import { transform, type Transform } from 'sucrase';
import { messageOf } from '../../market/input/errors.js';
import { Undecided, type Reason } from '../undecided.js';
import { instrument } from './instrument.js';
import type { CompiledModule, Program } from './realm.js';

/** The file that an import names, or undefined to leave it shut: any use of it is then undecided. */
export type Resolve = (specifier: string, importer: string) => string | undefined;

const MAX_MODULES = 400;

function commonJsOf(file: string): string {
  const source = readFileSync(file, 'utf8')
    .replace(/^\uFEFF/, '')
    .replace(/^#!.*/, '');
  if (file.endsWith('.json')) return `module.exports=JSON.parse(${JSON.stringify(source)});`;
  const transforms: Transform[] = [];
  if (/\.[cm]?ts$/i.test(file)) {
    // The compiler would drop these blocks in silence.
    const namespace = /^[ \t]*(export\s+)?(namespace|module)\s+[\w$.]+\s*\{/m.exec(source);
    if (namespace) {
      const line = source.slice(0, namespace.index).split('\n').length;
      throw new Undecided({ why: 'a namespace is not followed; make it a module', line });
    }
    transforms.push('typescript');
  }
  const options = { disableESTransforms: true, filePath: file };
  const { code } = transform(source, { ...options, transforms: [...transforms, 'imports'] });
  // The compiler makes every file strict, but Node leaves a CommonJS file as it is.
  const isModule = transforms.length > 0 || code !== `"use strict";${source}`;
  return isModule ? code : source;
}

function reasonOf(error: unknown): Reason {
  if (error instanceof Undecided) return error.reason;
  const line = (error as { loc?: { line: number } }).loc?.line;
  const why = messageOf(error)
    .replace(/^Error transforming .*?: /, '')
    .replace(/ \(\d+:\d+\)$/, '');
  return {
    why: `the prover cannot read this module (${why}); top-level await and decorators are not followed`,
    line,
  };
}

export function compile(entry: string, resolve: Resolve): Program['modules'] {
  const files = [entry];
  const modules: CompiledModule[] = [];
  for (const file of files) {
    try {
      if (modules.length >= MAX_MODULES) {
        throw new Undecided({ why: `the rule imports over ${MAX_MODULES} files; import fewer` });
      }
      const { code, free, requires } = instrument(commonJsOf(file));
      const imports = requires.flatMap((specifier): [string, number][] => {
        const target = resolve(specifier, file);
        if (target !== undefined && !files.includes(target)) files.push(target);
        return [[specifier, target === undefined ? -1 : files.indexOf(target)]];
      });
      modules.push({ file, code, free, imports });
    } catch (error) {
      // It matters only if the module is ever loaded.
      modules.push({ file, refusal: { ...reasonOf(error), file } });
    }
  }
  return modules;
}
