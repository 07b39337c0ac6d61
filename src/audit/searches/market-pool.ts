// As a fuzzer keeps its best inputs, a shard keeps the markets worth another look, and varies them.
import { hasValuesIn, type Domain, type DrawnMarket } from '../../kinds/generation/domain.js';
import { randomEdit } from '../../kinds/lies/edits.js';
import { kindOf, liarViewOf } from '../../kinds/registry.js';
import { Random } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import { monotone } from '../../market/model/bids.js';

const MOST_KEPT = 6;
const REUSE_CHANCE = 0.4;

/** One bidder's type, edited as a lie would be. */
function mutated({ market, drawValue }: DrawnMarket, domain: Domain, random: Random): Market {
  const bidder = random.below(market.bids.length);
  const view = liarViewOf(market, bidder, undefined, drawValue);
  const kind = kindOf(market);
  const type = kind.legalise(
    monotone(randomEdit(market.bids[bidder]!, view, random).bids),
    view.space,
  );
  const isValid = kind.isType(type, market, bidder) && hasValuesIn(domain, type);
  return isValid ? { ...market, bids: market.bids.with(bidder, type) } : market;
}

export class MarketPool {
  private readonly kept: DrawnMarket[] = [];

  constructor(
    private readonly domain: Domain,
    private readonly random: Random,
  ) {}

  keep(drawn: DrawnMarket): void {
    if (this.kept.push(drawn) > MOST_KEPT) this.kept.shift();
  }

  /** Now and then a kept market, which must earn its place again. */
  next(): DrawnMarket | undefined {
    const { kept, domain, random } = this;
    if (kept.length === 0 || !random.chance(REUSE_CHANCE)) return undefined;
    const [drawn] = kept.splice(random.below(kept.length), 1) as [DrawnMarket];
    return random.chance(0.5) ? drawn : { ...drawn, market: mutated(drawn, domain, random) };
  }
}
