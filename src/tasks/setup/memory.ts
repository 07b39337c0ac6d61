// Whether a rule has memory, for what cannot speak of such a rule.
import type { Domain } from '../../kinds/generation/domain.js';
import { kindFor } from '../../kinds/registry.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { GuardedRule } from '../../plugins/guard.js';

export function someMarketIn(
  scope: { readonly market: Market } | { readonly domain: Domain },
): Market {
  if ('market' in scope) return scope.market;
  const { domain } = scope;
  return kindFor(domain).drawMarket({
    domain,
    reach: 0,
    mayRepeat: true,
    random: new Random('first'),
  }).market;
}

/** Only a process's first answer shows it, so one that has not answered yet is given this market. */
export function hasMemory(mechanism: Mechanism, market: () => Market): boolean {
  if (mechanism instanceof GuardedRule && mechanism.isYetToAnswer) {
    const first = market();
    awardsOf(mechanism, auctionWith(first, first.bids), pinnedCoins(new Map()));
  }
  return mechanism.remember !== undefined;
}

/** Why what looks at one round would mislead about this rule, if it would. */
export function beyondOneRound(mechanism: Mechanism, market: () => Market): string | undefined {
  return hasMemory(mechanism, market)
    ? 'it has memory, which one round cannot show; run and audit play all the rounds'
    : undefined;
}

export function refuseMemory(mechanism: Mechanism, market: () => Market): void {
  const reason = beyondOneRound(mechanism, market);
  if (reason) throw new InputError(`cannot run ${mechanism.name} here: ${reason}`);
}
