// Without --kind, markets are auctions with bundles, which a rule for ranked lists has never met.
import { DEFAULT_DOMAIN, type Domain } from '../../kinds/generation/domain.js';
import { kindFor } from '../../kinds/registry.js';
import { streamedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault } from '../../plugins/fault.js';
import { OutOfCalls } from '../../plugins/guard.js';
import { generatedGame } from './generated.js';
import type { PreparedAudit } from './plan.js';

const TRIALS = 8;
// A rule that fails on fewer has a fault of its own, whatever it was made for.
const OFTEN = 2;

function failuresIn(domain: Domain, mechanism: Mechanism): number {
  const random = new Random('hint');
  return range(TRIALS).filter(() => {
    const { market } = kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: true, random });
    try {
      awardsOf(mechanism, auctionWith(market, market.bids), streamedCoins(random));
      return false;
    } catch (error) {
      if (error instanceof RuleFault) return true;
      throw error;
    }
  }).length;
}

/** The same error, with a hint if the rule often fails on auctions and never on rankings. */
export function withKindHint(error: unknown, { plan: { scope }, rule }: PreparedAudit): unknown {
  if (!(error instanceof RuleFault && error.isBreakdown && 'domain' in scope)) return error;
  const [{ domain }, { mechanism }, { fault }] = [scope, rule, error.report];
  if (domain.kind || fault.startsWith('hung') || mechanism.requires?.knowledge) return error;
  try {
    const rankings = generatedGame(mechanism, { kind: 'matching' }, DEFAULT_DOMAIN).domain;
    if (failuresIn(domain, mechanism) < OFTEN || failuresIn(rankings, mechanism) > 0) return error;
  } catch (other) {
    if (other instanceof OutOfCalls) return error;
    throw other;
  }
  const hint =
    'This market is an auction, and the rule does run on ranked lists: if it is made for those, add --kind matching';
  return new RuleFault({ ...error.report, fault: `${fault}. ${hint}` });
}
