// The one check, before any command starts, that it will destroy no file of the user's.
import { fstatSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { Argument, Option, type Command } from 'commander';
import { bundledPath } from '../formats/bundled.js';
import { fileError } from '../formats/source.js';
import { sideFileIn } from '../formats/table/side-files/path.js';
import { InputError } from '../market/validation/errors.js';
import { filesNamedIn, isModulePath, localImportsOf } from '../plugins/local-files.js';
import { SCENARIO_KINDS, kindOfOwnFile, type FileKind } from '../tasks/records/own-files.js';
import { marketsUnder } from './folders.js';

type Parameter = Option | Argument;

/** Endings that promise a format. Any other may hold anything. */
const FORMATS = /^\.(pdf|png|jpe?g|gif|svg|e?ps|tex|docx?|xlsx?|od[st]|zip|gz|html?|[ct]sv)$/;

/** The earlier files of ours that each command's outputs may replace. */
const REPLACES: Readonly<Record<string, readonly FileKind[]>> = {
  'allocate --output': ['allocation'],
  'audit --save': ['witness'],
  'prove --save': ['witness', 'worst market'],
  'prove --certificate': ['certificate'],
  'compare --save': ['worst market'],
  'equilibria --save': ['equilibrium'],
  'equilibria --nfg': ['game'],
  'graph --dot': ['graph'],
  'run --log': ['log'],
  'report --output': ['page', 'chart'],
};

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

function isStream(place: string | undefined): boolean {
  return [1, 2].some((descriptor) => identityIn(() => fstatSync(descriptor)) === place);
}

/** Refuses a file that is none of `kinds`, unless it is empty or `mayGo` says that it will do. */
function checkReplaceable(
  file: string,
  kinds: readonly FileKind[],
  mayGo?: (text: string) => boolean,
): void {
  const place = identityOf(file);
  if (place === undefined || isStream(place) || statSync(file).size === 0) return;
  let kind: FileKind | undefined;
  try {
    kind = kindOfOwnFile(file);
    if ((kind && kinds.includes(kind)) || mayGo?.(readFileSync(file, 'utf8'))) return;
  } catch (error) {
    throw fileError('read', file, error);
  }
  const holds = kind
    ? `an earlier ${kind}`
    : 'something that does not look like Bluffbox’s own output';
  throw new InputError(`this holds ${holds}; name another file, or add --force to replace it`, {
    file,
  });
}

/** Once its text is known: a sheet or a copy of a result may be written again only as it is. */
export function checkMarketOutput(file: string, text: string): void {
  checkReplaceable(file, ['market'], (earlier) => earlier === text);
}

function checkEarlierFile(command: Command, name: string, file: string): void {
  // A checkpoint is read as well, and its reader refuses any other file.
  if (command.getOptionValue('force') || name === '--checkpoint') return;
  if (['convert', 'generate'].includes(command.name()))
    checkReplaceable(file, SCENARIO_KINDS, (text) => text.startsWith('bidder,goods,value\n'));
  else checkReplaceable(file, REPLACES[`${command.name()} ${name}`] ?? []);
}

/** `unnamed` is the `--output` whose name the command has chosen itself. */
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

  const targets = named.map(([parameter, file]) => [nameOf(parameter), file] as const);
  if (unnamed !== undefined) targets.push(['--output', unnamed]);
  for (const [name, file] of targets) {
    const place = placeOf(file);
    if (place === undefined) continue;
    const isRedirected = isStream(place) && !/^\/(dev|proc)\//.test(file);
    const use = uses.get(place) ?? (isRedirected && 'where this command prints too');
    if (use)
      throw new InputError(`this is ${use}, and would be overwritten; name another file`, { file });
    uses.set(place, `another output too (${name})`);
  }
  for (const [name, file] of targets) checkEarlierFile(command, name, file);
}

/** Has a command check its outputs before it starts, and gives it `--force` if it has any. */
export function withOutputsChecked(command: Command): Command {
  if (command.options.some((option) => outputs.has(option)))
    command.option(
      '--force',
      'let an output replace a file that is not an earlier one of its kind',
    );
  return command.hook('preAction', () => checkOutputs(command));
}
