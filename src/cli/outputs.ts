// The one check, before any command starts, that it will destroy no file that it also names.
import { fstatSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { Argument, Option, type Command } from 'commander';
import { bundledPath } from '../formats/bundled.js';
import { sideFileIn } from '../formats/table/side/side-table.js';
import { InputError } from '../market/input/errors.js';
import { filesNamedIn, isModulePath, localImportsOf } from '../plugins/local-files.js';
import { marketsUnder } from './folders.js';

type Parameter = Option | Argument;

/** Endings that promise a format. Any other may hold anything. */
const FORMATS = /^\.(pdf|png|jpe?g|gif|svg|e?ps|tex|docx?|xlsx?|od[st]|zip|gz|html?|[ct]sv)$/;

/** From each output to the endings of what it writes. */
const outputs = new WeakMap<Parameter, readonly string[]>();

function asOutput<T extends Parameter>(parameter: T, endings: readonly string[]): T {
  outputs.set(parameter, endings);
  return parameter;
}

/** A flag that names a file to write. Every other `<file>`, and every argument, is taken to be read. */
export function outputFlag(flags: string, description: string, endings: readonly string[]): Option {
  return asOutput(new Option(flags, description), endings);
}

export function outputArgument(
  name: string,
  description: string,
  endings: readonly string[],
): Argument {
  return asOutput(new Argument(name, description), endings);
}

function identityIn(look: () => Stats): string | undefined {
  try {
    const stats = look();
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

const identityOf = (path: string): string | undefined => identityIn(() => statSync(path));

/** Where a new file would be. Devices and pipes have no such place, and may be shared. */
function placeOf(path: string): string | undefined {
  try {
    if (statSync(path, { throwIfNoEntry: false })) return identityOf(path);
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return undefined;
  }
}

/** Whatever a value may cause to be read, going by its placeholder in the help. */
function filesReadFor(parameter: Parameter, value: string): string[] {
  if (parameter instanceof Argument)
    return parameter.name() === 'generator'
      ? []
      : [value, bundledPath(value) ?? [], marketsUnder(value)].flat();
  const [, placeholder = ''] = /[<[](.*)/.exec(parameter.flags) ?? [];
  if (placeholder.includes('command')) return filesNamedIn(value);
  // One of a list of rules, or a strategy after `who=`.
  const pieces = [
    value,
    ...value.split(','),
    value.replace(/^[^=]*=/, ''),
    value.replace(/.*=/, ''),
  ];
  if (/name\|file|strategy/.test(placeholder)) return pieces.filter(isModulePath);
  return placeholder.includes('file') ? [value, sideFileIn(value).file] : [];
}

function valuesIn(command: Command): (readonly [Parameter, string])[] {
  const given: (readonly [Parameter, unknown])[] = [
    ...command.registeredArguments.map((each, at) => [each, command.processedArgs[at]] as const),
    ...command.options.map((each) => [each, command.getOptionValue(each.attributeName())] as const),
  ];
  return given.flatMap(([parameter, value]) =>
    [value]
      .flat()
      .flatMap((each) => (typeof each === 'string' ? [[parameter, each] as const] : [])),
  );
}

function nameOf(parameter: Parameter): string {
  return parameter instanceof Option ? parameter.long! : `the ${parameter.name()}`;
}

function checkEnding(parameter: Parameter, file: string): void {
  const [endings, ending] = [outputs.get(parameter)!, extname(file).toLowerCase()];
  if (!FORMATS.test(ending) || endings.includes(ending)) return;
  const reason = `${nameOf(parameter)} cannot be a ${ending} file; end its name in ${endings.join(', ').replace(/, (?=[^,]*$)/, ' or ')}`;
  throw new InputError(reason, { file });
}

/** `unnamed` is an output whose name the command has chosen itself. */
export function checkOutputs(command: Command, unnamed?: string): void {
  const values = valuesIn(command);
  const named = values.filter(([parameter, value]) => outputs.has(parameter) && value !== '-');
  if (named.length === 0 && unnamed === undefined) return;
  for (const [parameter, file] of named) checkEnding(parameter, file);

  const uses = new Map<string | undefined, string>();
  for (const [parameter, value] of values.filter(([each]) => !outputs.has(each))) {
    const use = `an input too (${nameOf(parameter)})`;
    const files = filesReadFor(parameter, value).flatMap((file) => [file, ...localImportsOf(file)]);
    for (const file of files) uses.set(identityOf(file), use);
  }
  uses.set(
    identityIn(() => fstatSync(0)),
    'standard input too',
  );
  const streams = [1, 2].map((descriptor) => identityIn(() => fstatSync(descriptor)));

  const targets = named.map(([parameter, file]) => [nameOf(parameter), file] as const);
  for (const [name, file] of unnamed === undefined
    ? targets
    : [...targets, ['', unnamed] as const]) {
    const place = placeOf(file);
    if (place === undefined) continue;
    const isRedirected = streams.includes(place) && !/^\/(dev|proc)\//.test(file);
    const use = uses.get(place) ?? (isRedirected && 'where this command prints too');
    if (use)
      throw new InputError(`this is ${use}, and would be overwritten; name another file`, { file });
    uses.set(place, `another output too (${name})`);
  }
}
