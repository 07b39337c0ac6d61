import { strategyNamed } from '../../agents/registry.js';
import { isTruthful } from '../../arena/arena.js';
import { realBidders } from '../../market/scenario/roster.js';
import { nameOf, type StrategyChoice } from '../../market/scenario/scenario.js';
import { VERIFIER } from '../../tasks/setup/settings.js';
import type { Cell } from './document.js';
import { gameAt } from './job.js';
import type { PreparedTournament } from './plan.js';

/** The flags that make `watch` play a run of a cell, apart from its market. */
export function watchFlags(
  { plan, rules, entrants, modules }: PreparedTournament,
  cell: number,
  { bidder, seed }: Cell['example'],
): string[] {
  const { market } = plan;
  const { rule, variant } = gameAt(plan, Math.floor(cell / entrants.length));
  const { verifier, policy, strategies } = plan.variants[variant]!;

  /** It gives only the parameters that are not the strategy's defaults. */
  function casting(who: string, choice: StrategyChoice): string[] {
    const name = nameOf(choice);
    const entrant = 'name' in choice ? undefined : entrants.find(({ own }) => own?.name === name)!;
    const usual = entrant ? undefined : strategyNamed(name).parameters.safeParse({}).data;
    const pairs = Object.entries(choice.parameters ?? {})
      .filter(([key, value]) => value !== usual?.[key])
      .map(([key, value]) => `${key}=${String(value)}`);
    const flag = entrant?.own!.isProcess ? '--strategy-command' : '-s';
    return [flag, [`${who}=${entrant?.word ?? name}`, ...pairs].join(',')];
  }

  // Another seed would deal a generated market's strategies to other bidders.
  const isDealt = market.generator && !market.bidders.every(({ strategy }) => isTruthful(strategy));
  const rivals = realBidders(market.bidders).filter(
    ({ name, strategy }) =>
      name !== bidder && ('external' in strategy || (isDealt && !isTruthful(strategy))),
  );
  const { source, mechanism } = rules[rule]!;
  const policySource = policy === undefined ? undefined : modules[plan.ownStrategies + policy];
  const policyFile = policySource?.kind === 'module' ? policySource.file : undefined;
  const terms = Object.entries(verifier).filter(
    ([name, value]) => name in VERIFIER && value !== undefined,
  );
  return [
    ...(source && 'command' in source
      ? [`--mechanism-${source.kind}`, source.command]
      : ['-m', source?.kind === 'module' ? source.file : mechanism.name]),
    ...(mechanism.nondeterministic ? ['--nondeterministic'] : []),
    ...(isDealt ? ['-s', 'truthful'] : []),
    ...rivals.flatMap(({ name, strategy }) => casting(name, strategy)),
    ...casting(bidder, strategies[cell % entrants.length]!),
    ...['--verifier', policyFile ?? verifier.external ?? verifier.mode],
    ...(verifier.mode === 'none'
      ? []
      : terms.flatMap(([name, value]) => [`--${name}`, String(value)])),
    ...['--rounds', String(market.rounds), '--seed', String(seed)],
  ];
}
