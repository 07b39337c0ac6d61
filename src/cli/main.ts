#!/usr/bin/env node
import { Console } from 'node:console';
import { Command, CommanderError } from 'commander';
import { TOOL_VERSION } from '../formats/json.js';
import { fileError } from '../formats/source.js';
import { InputError, codeOf } from '../market/input/errors.js';
import { RuleFault } from '../plugins/fault.js';
import { catchStrays } from '../plugins/strays.js';
import { Interrupted } from '../plugins/watchdog.js';
import { printableLines } from '../report/text.js';
import { saveFault } from '../tasks/records/fault-file.js';
import { allocateCommand } from './commands/allocate.js';
import { auditCommand } from './commands/audit.js';
import { boundCommand } from './commands/bound.js';
import { compareCommand } from './commands/compare.js';
import { convertCommand } from './commands/convert.js';
import { generateCommand } from './commands/generate.js';
import { graphCommand } from './commands/graph.js';
import { listCommand } from './commands/list.js';
import { paperCommand } from './commands/paper.js';
import { priorityCommand } from './commands/priority.js';
import { reportCommand } from './commands/report.js';
import { runCommand } from './commands/run.js';
import { thresholdsCommand } from './commands/thresholds.js';
import { watchCommand } from './commands/watch.js';
import { workerCommand } from './commands/worker.js';
import { closeRules } from '../plugins/open-rules.js';
import { handleInterrupts } from './interrupts.js';
import { EXIT, exit, tell, withoutPasswords } from './io.js';

const COMMANDS = {
  'Play:': [watchCommand, runCommand, allocateCommand],
  'Test a rule:': [auditCommand, compareCommand, thresholdsCommand, workerCommand],
  'Theory:': [graphCommand, boundCommand, priorityCommand, paperCommand],
  'Files:': [generateCommand, convertCommand, reportCommand, listCommand],
};

const EPILOGUE = `
Try:
  bluffbox watch                       a demo in which liars get caught
  bluffbox audit --mechanism optimal   find a lie that pays

Exit status: 0 fine, 1 a lie pays or an expectation failed, 2 bad input or a
faulty rule, 3 a fault in Bluffbox, 130 interrupted.`;

function program(): Command {
  const root = new Command('bluffbox')
    .description('A sandbox for strategic bidding without money.')
    .version(TOOL_VERSION)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(printableLines(withoutPasswords(text))),
    })
    .addHelpText('after', EPILOGUE);
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    for (const command of commands)
      root.addCommand(command.copyInheritedSettings(root).helpGroup(heading));
  }
  return root.helpCommand(false).helpCommand('help [command]', 'show a command’s flags');
}

function statusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
  if (error instanceof Interrupted) return EXIT.interrupted;
  if (error instanceof InputError) {
    const saved = error instanceof RuleFault && saveFault(error.report);
    tell(`error: ${error.message}${saved ? `. The market is saved in ${saved}` : ''}`);
    return EXIT.badInput;
  }
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(
    printableLines(`This is a fault in Bluffbox, not in your input. Please report it.\n${trace}\n`),
  );
  return EXIT.ourFault;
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

// What a user's rule prints must not mix with the results.
globalThis.console = new Console(process.stderr);
handleInterrupts();
catchStrays((error) => leave(statusFor(error)));
process.stderr.on('error', () => {});
// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error) =>
  leave(
    codeOf(error) === 'EPIPE'
      ? Number(process.exitCode ?? EXIT.fine)
      : statusFor(fileError('write', 'standard output', error)),
  ),
);

try {
  await program().parseAsync();
} catch (error) {
  process.exitCode = statusFor(error);
}
await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
// A user's rule may have left timers running.
leave(Number(process.exitCode ?? EXIT.fine));
