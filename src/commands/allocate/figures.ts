// What is said of one allocation, whether a rule made it here or it was made elsewhere.
import { auctionWith, type Market } from '../../market/model/auction.js';
import { totalValue } from '../../market/model/bids.js';
import { justifiedEnvy, placesIn, rankProfile, sparePlaces } from '../../market/model/placement.js';
import { Stock } from '../../market/model/stock.js';
import { hasMinimums } from '../../market/model/terms.js';
import { namedBid, namedGoods } from '../../market/validation/named-bids.js';
import type { Winners } from '../../mechanisms/mechanism.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { couldPlace } from '../../mechanisms/solver/improvement.js';
import type { Award, Figures, Placement, Ranking } from './document.js';

export function hasSingleGoods({ bids, quantities }: Market): boolean {
  return !quantities && bids.every((list) => list.every(({ goods }) => goods.length === 1));
}

/** To be awaited before `figuresOf`. */
export async function prepareFigures(market: Market): Promise<void> {
  if (hasMinimums(market)) await loadSolver();
}

export function namedAwards(market: Market, won: Winners): Award[] {
  const { bids, bidderNames, goodNames, wants, scores } = market;
  // Several goods have no one rank.
  const placeOf = !wants && scores && placesIn(scores);
  return won.flatMap((bid, at) => {
    if (!bid) return [];
    const unlisted = bid.goods.filter(
      (good) => !bids[at]!.some(({ goods }) => goods.includes(good)),
    );
    return {
      bidder: bidderNames[at]!,
      ...namedBid(bid, goodNames),
      ...(placeOf && bid.value > 0 && { rank: placeOf(bid) + 1 }),
      ...(unlisted.length > 0 && {
        unlisted: true,
        unlistedGoods: namedGoods(unlisted, goodNames),
      }),
      ...(market.fixed?.[at]!.some((good) => bid.goods.includes(good)) && { fixed: true }),
    };
  });
}

function placementOf(market: Market, won: Winners): Placement {
  const { bidderNames, goodNames, supply, minimums, bids } = market;
  const [spare, left] = [sparePlaces(market, won), Stock.after(market, won).units];
  return {
    unplaced: bidderNames.filter((_, at) => !won[at]),
    unanswered: bidderNames.filter((_, at) => bids[at]!.length === 0),
    placedAsListed: won.filter((award) => award?.value).length,
    couldPlace: couldPlace(market, won),
    sparePlaces: spare.total,
    spare: spare.byGood.flatMap((places, at) =>
      places > 0 ? { good: goodNames[at]!, places } : [],
    ),
    short: goodNames.flatMap((good, at) => {
      const [awarded, min] = [supply[at]! - left[at]!, minimums?.[at]];
      if (left[at]! <= 0) return [];
      const isClosed = awarded === 0 && min && market.mayClose?.[at];
      return {
        good,
        awarded,
        supply: supply[at]!,
        ...(min && { min }),
        ...(isClosed && { closed: true }),
      };
    }),
  };
}

function rankingOf(market: Market, won: Winners): Ranking {
  const { bidderNames, goodNames } = market;
  const envy = justifiedEnvy(market, won);
  const lotteries = won.map((award) => [{ award, chance: 1 }]);
  return {
    rankProfile: rankProfile(market, lotteries),
    justifiedEnvy: envy.length,
    envy: envy.map(({ bidder, good, holder, group }) => ({
      bidder: bidderNames[bidder]!,
      good: goodNames[good]!,
      holder: bidderNames[holder]!,
      ...(group !== undefined && { group: market.groups![group]!.name }),
    })),
  };
}

export function figuresOf(market: Market, won: Winners): Figures {
  const handedIn = { ...market, bids: auctionWith(market, market.bids).bids };
  return {
    awards: namedAwards(handedIn, won),
    welfare: totalValue(won),
    ...(market.scores && rankingOf(market, won)),
    ...(hasSingleGoods(market) && placementOf(handedIn, won)),
  };
}
