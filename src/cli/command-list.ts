// Every command. Only the one that is asked for is loaded, so a new one slows no other.
import type { Command } from 'commander';

export interface ListedCommand {
  readonly name: string;
  readonly group: 'Play' | 'Test a rule' | 'Theory' | 'Files';
  readonly summary: string;
  load(): Promise<Command>;
}

export const COMMANDS: readonly ListedCommand[] = [
  {
    name: 'watch',
    group: 'Play',
    summary: 'watch a market live, or replay a log; with no argument, a demo',
    load: async () => (await import('../commands/watch/command.js')).watchCommand,
  },
  {
    name: 'run',
    group: 'Play',
    summary: 'play a scenario’s rounds, and check its "expect" block',
    load: async () => (await import('../commands/run/command.js')).runCommand,
  },
  {
    name: 'allocate',
    group: 'Play',
    summary: 'allocate once, with everybody telling the truth',
    load: async () => (await import('../commands/allocate/command.js')).allocateCommand,
  },
  {
    name: 'check',
    group: 'Play',
    summary: 'score an allocation that was made elsewhere, and find its breaches',
    load: async () => (await import('../commands/check/command.js')).checkCommand,
  },
  {
    name: 'audit',
    group: 'Test a rule',
    summary: 'search for a lie that pays, in your market or in generated ones',
    load: async () => (await import('../commands/audit/command.js')).auditCommand,
  },
  {
    name: 'prove',
    group: 'Test a rule',
    summary: 'decide, for all real values in small markets, whether any lie pays',
    load: async () => (await import('../commands/prove/command.js')).proveCommand,
  },
  {
    name: 'equilibria',
    group: 'Test a rule',
    summary: 'find what is left when everybody games a rule',
    load: async () => (await import('../commands/equilibria/command.js')).equilibriaCommand,
  },
  {
    name: 'compare',
    group: 'Test a rule',
    summary: 'rank mechanisms by welfare: on markets, over many seeds, or at their worst',
    load: async () => (await import('../commands/compare/command.js')).compareCommand,
  },
  {
    name: 'tournament',
    group: 'Test a rule',
    summary: 'play strategies against rules: which lies pay, and what stops them',
    load: async () => (await import('../commands/tournament/command.js')).tournamentCommand,
  },
  {
    name: 'thresholds',
    group: 'Test a rule',
    summary: 'find the least winning declaration for each bidder’s sets',
    load: async () => (await import('../commands/thresholds/command.js')).thresholdsCommand,
  },
  {
    name: 'worker',
    group: 'Test a rule',
    summary: 'work for audits, sweeps and tournaments that were started with --queue',
    load: async () => (await import('../commands/worker/command.js')).workerCommand,
  },
  {
    name: 'graph',
    group: 'Theory',
    summary: 'find negative edges and cycles in bidders’ declaration graphs',
    load: async () => (await import('../commands/graph/command.js')).graphCommand,
  },
  {
    name: 'bound',
    group: 'Theory',
    summary: 'find the best ratio that any truthful rule can reach on a family',
    load: async () => (await import('../commands/bound/command.js')).boundCommand,
  },
  {
    name: 'priority',
    group: 'Theory',
    summary: 'show that rules which take bids or bidders one at a time do badly or invite lies',
    load: async () => (await import('../commands/priority/command.js')).priorityCommand,
  },
  {
    name: 'paper',
    group: 'Theory',
    summary: 'compute every result of the paper that can be computed',
    load: async () => (await import('../commands/paper/command.js')).paperCommand,
  },
  {
    name: 'generate',
    group: 'Files',
    summary: 'write a seeded market',
    load: async () => (await import('../commands/generate/command.js')).generateCommand,
  },
  {
    name: 'convert',
    group: 'Files',
    summary: 'write a market as a scenario, CATS or CSV',
    load: async () => (await import('../commands/convert/command.js')).convertCommand,
  },
  {
    name: 'report',
    group: 'Files',
    summary: 'turn a log, or a command’s --json result, into one HTML page',
    load: async () => (await import('../commands/report/command.js')).reportCommand,
  },
  {
    name: 'list',
    group: 'Files',
    summary: 'show the mechanisms, strategies, generators and bundled scenarios',
    load: async () => (await import('../commands/list/command.js')).listCommand,
  },
];

/** The one to run, or to show the help of. */
export function commandNamedIn(args: readonly string[]): ListedCommand | undefined {
  const word = args.find((each) => each !== 'help' && !each.startsWith('-'));
  return COMMANDS.find(({ name }) => name === word);
}
