import { Console } from 'node:console';
import { Command, CommanderError } from 'commander';
import { ReaderLeft } from '../formats/output.js';
import { TOOL_VERSION } from '../formats/package.js';
import { fileError } from '../formats/source.js';
import { VERIFIER_MODES } from '../market/scenario/scenario.js';
import { InputError, codeOf } from '../market/validation/errors.js';
import { RuleFault } from '../plugins/fault.js';
import { closeRules } from '../plugins/open-rules.js';
import { catchStrays } from '../plugins/strays.js';
import { Interrupted } from '../plugins/watchdog.js';
import { printableLines } from '../report/text.js';
import { COMMANDS, commandNamedIn, type ListedCommand } from './command-list.js';
import { handleInterrupts } from './interrupts.js';
import { EXIT, exit, tell, tellStderrOf, withoutPasswords } from './io.js';
import { clearProgress } from './progress.js';
import { allSent } from './stdout.js';

const EPILOGUE = `
Try:
  bluffbox watch                       a demo in which liars get caught
  bluffbox audit --mechanism optimal   find a lie that pays

Exit status: 0 fine, 1 a lie pays or an expectation failed, 2 bad input or a
faulty rule, 3 a fault in Bluffbox, 4 undecided or inconclusive, 130 interrupted.`;

async function load(listed: ListedCommand): Promise<Command> {
  const [command, { withOutputsChecked }] = await Promise.all([
    listed.load(),
    import('./outputs.js'),
  ]);
  return withOutputsChecked(command.name(listed.name)).hook('preAction', loadOwnVerifier);
}

/** In place of its path, so that every command gets a verifier as the library does. */
async function loadOwnVerifier(command: Command): Promise<void> {
  const { verifier, ruleTimeout } = command.opts<{ verifier?: string; ruleTimeout?: number }>();
  if (verifier === undefined || VERIFIER_MODES.some((mode) => mode === verifier)) return;
  const { loadVerifier } = await import('../plugins/policy.js');
  command.setOptionValue('verifier', await loadVerifier(verifier, ruleTimeout));
}

async function programFor(args: readonly string[]): Promise<Command> {
  const root = new Command('bluffbox')
    .description('A sandbox for strategic bidding without money.')
    .version(TOOL_VERSION)
    .exitOverride()
    // By default one long flag keeps a whole page of help from being wrapped.
    .configureHelp({ minWidthToWrap: 20 })
    .configureOutput({
      outputError: (text, write) => write(printableLines(withoutPasswords(text))),
    })
    .addHelpText('after', EPILOGUE);
  const named = commandNamedIn(args);
  for (const listed of COMMANDS) {
    const command = listed === named ? await load(listed) : new Command(listed.name);
    command.copyInheritedSettings(root).description(listed.summary).helpGroup(`${listed.group}:`);
    root.addCommand(command);
  }
  return root.commandsGroup('Help:').helpCommand('help [command]', 'show a command’s flags');
}

function statusFor(error: unknown): number {
  clearProgress();
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
  if (error instanceof ReaderLeft) return Number(process.exitCode ?? EXIT.fine);
  if (error instanceof Interrupted) return EXIT.interrupted;
  if (error instanceof InputError) {
    tell(`error: ${error.message}`);
    return EXIT.badInput;
  }
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(
    printableLines(`This is a fault in Bluffbox, not in your input. Please report it.\n${trace}\n`),
  );
  return EXIT.ourFault;
}

async function withFaultSaved(error: unknown): Promise<unknown> {
  if (!(error instanceof RuleFault)) return error;
  tellStderrOf(error);
  const records = await import('../tasks/records/fault-file.js');
  return new InputError(records.withMarketSaved(error));
}

function leave(status: number): never {
  closeRules();
  return exit(status);
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => {
    // One more turn, in which a failed write reports its error.
    const done = (): unknown => setImmediate(resolve);
    if (stream.writableLength > 0) stream.write('', done);
    else done();
  });
}

export async function main(): Promise<void> {
  // What a user's rule prints must not mix with the results.
  globalThis.console = new Console(process.stderr);
  handleInterrupts();
  catchStrays((error) => leave(statusFor(error)));
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error) => {
    const hasLeft = codeOf(error) === 'EPIPE';
    leave(statusFor(hasLeft ? new ReaderLeft() : fileError('write', 'standard output', error)));
  });

  try {
    await (await programFor(process.argv.slice(2))).parseAsync();
  } catch (error) {
    process.exitCode = statusFor(await withFaultSaved(error));
  }
  clearProgress();
  await allSent();
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  // A user's rule may have left timers running.
  leave(Number(process.exitCode ?? EXIT.fine));
}
