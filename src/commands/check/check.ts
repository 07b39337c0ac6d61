// Scores an allocation that was made elsewhere.
import { auctionWith, type Market } from '../../market/model/auction.js';
import { sameAward, worth, type Goods } from '../../market/model/bids.js';
import { awardOn } from '../../market/placing/open-part.js';
import { breachesOf, type FieldBreach } from '../../market/terms/registry.js';
import { InputError, quoted } from '../../market/validation/errors.js';
import { NameIndex, namedGoods, type Complain } from '../../market/validation/named-bids.js';
import type { Winners } from '../../mechanisms/mechanism.js';
import { improvementOn } from '../../mechanisms/solver/improvement.js';
import type { Award, Figures } from '../allocate/document.js';
import { figuresOf, hasSingleGoods } from '../allocate/figures.js';

export interface NamedBreach extends Partial<Record<'bidder' | 'good' | 'group', string>> {
  /** The field of the market that it goes against. */
  readonly term: FieldBreach['field'];
  readonly text: string;
}

export interface CheckResult extends Figures {
  readonly breaches: readonly NamedBreach[];
  /** Somebody could do better with nobody worse off, and every term kept. */
  readonly improvable: boolean;
  /** Changes that do so, all made together. */
  readonly exchanges: readonly {
    readonly bidder: string;
    readonly from: readonly string[];
    readonly to: readonly string[];
    readonly gain: number;
  }[];
}

function unlistedIn(
  { fill, bids, fixed, bidderNames, goodNames }: Market,
  held: readonly Goods[],
): FieldBreach[] {
  if (fill) return [];
  return held.flatMap((goods, bidder) =>
    goods
      .filter(
        (good) =>
          !fixed?.[bidder]!.includes(good) &&
          !bids[bidder]!.some((bid) => bid.goods.includes(good)),
      )
      .map((good) => ({
        field: 'fill',
        bidder,
        good,
        text: `gave ${quoted(bidderNames[bidder]!)} ${quoted(goodNames[good]!)}, which she did not list (--fill allows that)`,
      })),
  );
}

export function assertCheckable({ quantities }: Market): void {
  if (quantities) throw new InputError('check does not read allocations of quantities');
}

/** By bidder, the goods that these awards name. */
export function goodsAwarded(
  { bidderNames, goodNames }: Market,
  awards: readonly Pick<Award, 'bidder' | 'goods'>[],
): Goods[] {
  const complain: Complain = ({ reason }) => {
    throw new InputError(`in the awards, ${reason}`);
  };
  const bidders = new NameIndex('bidder', bidderNames, complain);
  const goods = new NameIndex('good', goodNames, complain);
  const names = bidderNames.map((): string[] => []);
  for (const award of awards) names[bidders.indexOf(award.bidder, [])]!.push(...award.goods);
  return names.map((hers) => goods.setOf(hers, []));
}

/** `held` is by bidder. The solver must be loaded. */
export function checkAllocation(market: Market, held: readonly Goods[]): CheckResult {
  const { bidderNames, goodNames, groups, wants } = market;
  const auction = auctionWith(market, market.bids);
  const awards: Winners = held.map((goods, bidder) => {
    const bids = auction.bids[bidder]!;
    // Without `wants`, values do not add up.
    return wants || goods.length < 2 ? awardOn(goods, bids) : { goods, value: worth(bids, goods) };
  });
  const oneEach =
    !wants && hasSingleGoods(market) ? { ...auction, wants: held.map(() => 1) } : auction;
  const better = improvementOn(auction, awards) ?? awards;
  const exchanges = better.flatMap((award, bidder) => {
    if (sameAward(award, awards[bidder]!)) return [];
    return {
      bidder: bidderNames[bidder]!,
      from: namedGoods(held[bidder]!, goodNames),
      to: namedGoods(award?.goods ?? [], goodNames),
      gain: (award?.value ?? 0) - (awards[bidder]?.value ?? 0),
    };
  });
  return {
    ...figuresOf(market, awards),
    breaches: [...breachesOf(oneEach, awards), ...unlistedIn(auction, held)].map(
      ({ field, text, bidder, good, group }) => ({
        term: field,
        text,
        bidder: bidderNames[bidder ?? -1],
        good: goodNames[good ?? -1],
        group: groups?.[group ?? -1]?.name,
      }),
    ),
    improvable: exchanges.length > 0,
    exchanges,
  };
}
