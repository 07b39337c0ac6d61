// The shape of a command: its settings, its work, and the document and view that the work gives.
import { Argument, Command, type Option } from 'commander';
import { textOf } from '../report/terminal.js';
import type { Page, View } from '../report/view.js';
import { jsonFlag, withFlags } from './flags.js';
import { print, printJson } from './io.js';

export interface CommandOutput {
  /** For `--json`. */
  readonly document: object;
  /** False leaves stdout to a file that is written there. */
  readonly view: View | Page;
  readonly csv?: () => string;
  /** Writes its files. The result is printed first, so that a failure here does not cost it. */
  readonly save?: () => void;
  readonly status?: number;
}

interface Definition<Input, Flags> {
  readonly argument?: Argument;
  /** Every command has `--json` as well. */
  readonly settings?: readonly (Option | readonly Option[])[];
  readonly work: (input: Input, flags: Flags) => Promise<CommandOutput> | CommandOutput;
}

export const MARKET = new Argument(
  '<market>',
  'a file in any format, a bundled scenario’s name, or -',
);

/** It gets its name and summary from `command-list.ts`. */
export function defineCommand<Input, Flags>({
  argument,
  settings = [],
  work,
}: Definition<Input, Flags>): Command {
  const command = withFlags(new Command(), ...settings, jsonFlag());
  if (argument) command.addArgument(argument);
  return command.action(async () => {
    const flags = command.opts<{ json?: boolean; csv?: boolean }>();
    const outcome = await work(command.processedArgs[0] as Input, flags as Flags);
    if (flags.json) printJson(outcome.document);
    else if (flags.csv) print(outcome.csv!());
    else if (outcome.view) print(textOf(outcome.view));
    outcome.save?.();
    process.exitCode = outcome.status;
  });
}
