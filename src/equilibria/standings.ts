// Who wins and who loses in a profile, against everybody telling the truth.
import { Lottery, type Outcome } from '../audit/outcome.js';
import type { Game } from '../audit/judge.js';
import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
import { Moments, averageOverCoins, samplesFor } from '../market/chance/expectation.js';
import { awardsOf } from '../market/model/allocator.js';
import { auctionWith, type Market } from '../market/model/auction.js';
import { countBids, nearlyEqual, sum } from '../market/model/bids.js';
import { expectedUtility } from '../verifier/verifier.js';
import { lotOf, welfareOf, type Lot } from './lots.js';
import { outcomesOf, type Profile } from './profile.js';

export const CHANGES = ['better', 'worse', 'same', 'unclear'] as const;

export interface Standing {
  readonly truthful: Lot;
  readonly strategic: Lot;
  /** For one round, so being caught costs the fine and no more. */
  readonly utility: number;
  readonly change: (typeof CHANGES)[number];
}

export interface Standings {
  readonly bidders: readonly Standing[];
  /** Set if the coins had too many branches. */
  readonly samples?: number;
  /** Then also the 95% interval of the change in welfare. */
  readonly welfareChange?: readonly [number, number];
}

/** Both profiles meet the same coins. The outcomes of the truth come first. */
function sampled(
  profile: Profile,
  market: Market,
  { rule, verifier, random }: Game,
): { outcomes: Outcome[]; gains: Moments[]; welfare: Moments } {
  const valuations = market.bids.map((_, bidder) => valuationOf(market, bidder));
  const gains = valuations.map(() => new Moments());
  const [welfare, unfined] = [new Moments(), { ...verifier, fine: 0 }];
  function both(coins: Coins): ReturnType<typeof awardsOf> {
    const honest = awardsOf(rule, auctionWith(market, market.bids), coins);
    const lying = awardsOf(rule, auctionWith(market, profile), coins);
    const changes = valuations.map((valuation, at) => {
      const conduct = { valuation, declared: profile[at]!, award: lying[at]! };
      const truthful = valuation.worth(honest[at]!);
      gains[at]!.add(expectedUtility(verifier, conduct) - truthful);
      return expectedUtility(unfined, conduct) - truthful;
    });
    welfare.add(sum(changes));
    return [...honest, ...lying];
  }
  function* fresh(): Generator<Coins> {
    for (let left = samplesFor(countBids(market.bids)); left > 0; left--)
      yield streamedCoins(random);
  }
  const declared = [...market.bids, ...profile];
  const lotteries = averageOverCoins(both, () => new Lottery(), fresh(), 0);
  return {
    outcomes: lotteries.map((lottery, at) => lottery.outcomeOf(declared[at]!)),
    gains,
    welfare,
  };
}

function changeOf(utility: number, truthful: number, gains?: Moments): Standing['change'] {
  const [low, high] = gains?.interval() ?? [0, 0];
  if (low < 0 && high > 0) return 'unclear';
  if (nearlyEqual(utility, truthful)) return 'same';
  return utility > truthful ? 'better' : 'worse';
}

/** Undefined if it would have to be sampled. */
export function exactWelfareOf(
  profile: Profile,
  market: Market,
  { rule, verifier }: Game,
): number | undefined {
  const lots = outcomesOf(profile, market, rule).map((outcome, bidder) =>
    lotOf(valuationOf(market, bidder), outcome, verifier),
  );
  return lots.length > 0 ? welfareOf(lots) : undefined;
}

export function standingsIn(profile: Profile, market: Market, game: Game): Standings {
  const { rule, verifier } = game;
  const exact = [market.bids, profile].flatMap((each) => outcomesOf(each, market, rule));
  const sample = exact.length < 2 * profile.length ? sampled(profile, market, game) : undefined;
  const outcomes = sample?.outcomes ?? exact;
  const bidders = profile.map((_, bidder): Standing => {
    const valuation = valuationOf(market, bidder);
    const truthful = lotOf(valuation, outcomes[bidder]!, verifier);
    const strategic = lotOf(valuation, outcomes[profile.length + bidder]!, verifier);
    const utility = strategic.kept - strategic.risk * verifier.fine;
    return {
      truthful,
      strategic,
      utility,
      change: changeOf(utility, truthful.kept, sample?.gains[bidder]),
    };
  });
  return { bidders, samples: sample?.welfare.count, welfareChange: sample?.welfare.interval() };
}
