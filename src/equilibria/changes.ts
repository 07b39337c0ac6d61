// Who wins and who loses in a profile, against everybody telling the truth.
import type { Game } from '../audit/judge.js';
import { Lottery, type Outcome } from '../audit/outcome.js';
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import { Comparison, gainOf, isUnclear, type Compared } from '../market/chance/comparison.js';
import { Moments, averageOverCoins, freshCoins, samplesFor } from '../market/chance/expectation.js';
import { awardsOf } from '../market/model/allocator.js';
import { auctionWith, type Market } from '../market/model/auction.js';
import { countBids, sum } from '../market/model/bids.js';
import { expectedUtility } from '../verifier/utility.js';
import { riskOf, type Conduct } from '../verifier/verifier.js';
import { checkedOutcomeOf, welfareOf, type CheckedOutcome } from './checked-outcomes.js';
import { outcomesOf, type Profile } from './profile.js';

export const CHANGES = ['better', 'worse', 'same', 'unclear'] as const;

export interface BidderChange {
  readonly truthful: CheckedOutcome;
  readonly strategic: CheckedOutcome;
  /** For one round, so being caught costs the fine and no more. */
  readonly utility: number;
  readonly change: (typeof CHANGES)[number];
}

export interface Changes {
  readonly bidders: readonly BidderChange[];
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
): { outcomes: Outcome[]; gains: Comparison[]; welfare: Moments } {
  const valuations = market.bids.map((_, bidder) => valuationOf(market, bidder));
  const gains = valuations.map(() => new Comparison());
  const welfare = new Moments();
  const kept = (conduct: Conduct): number =>
    (1 - riskOf(verifier, conduct)) * conduct.valuation.worth(conduct.award);
  function both(coins: Coins): ReturnType<typeof awardsOf> {
    const honest = awardsOf(rule, auctionWith(market, market.bids), coins);
    const lying = awardsOf(rule, auctionWith(market, profile), coins);
    const changes = valuations.map((valuation, at) => {
      const conduct = { valuation, declared: profile[at]!, award: lying[at]! };
      const truth = { valuation, declared: market.bids[at]!, award: honest[at]! };
      gains[at]!.add([expectedUtility(verifier, [truth]), expectedUtility(verifier, [conduct])]);
      return kept(conduct) - kept(truth);
    });
    welfare.add(sum(changes));
    return [...honest, ...lying];
  }
  const declared = [...market.bids, ...profile];
  const lotteries = averageOverCoins(
    both,
    () => new Lottery(),
    freshCoins(random, samplesFor(countBids(market.bids))),
    0,
  );
  return {
    outcomes: lotteries.map((lottery, at) => lottery.outcomeOf(declared[at]!)),
    gains,
    welfare,
  };
}

function changeIn(compared: Compared): BidderChange['change'] {
  const gain = gainOf(compared, true);
  if (gain === 0) return isUnclear(compared) ? 'unclear' : 'same';
  return gain > 0 ? 'better' : 'worse';
}

/** Undefined if it would have to be sampled. */
export function exactWelfareOf(
  profile: Profile,
  market: Market,
  { rule, verifier }: Game,
): number | undefined {
  const checked = outcomesOf(profile, market, rule).map((outcome, bidder) =>
    checkedOutcomeOf(valuationOf(market, bidder), outcome, verifier),
  );
  return checked.length > 0 ? welfareOf(checked) : undefined;
}

export function changesIn(profile: Profile, market: Market, game: Game): Changes {
  const { rule, verifier } = game;
  const exact = [market.bids, profile].flatMap((each) => outcomesOf(each, market, rule));
  const sample = exact.length < 2 * profile.length ? sampled(profile, market, game) : undefined;
  const outcomes = sample?.outcomes ?? exact;
  const bidders = profile.map((_, bidder): BidderChange => {
    const valuation = valuationOf(market, bidder);
    const truthful = checkedOutcomeOf(valuation, outcomes[bidder]!, verifier);
    const strategic = checkedOutcomeOf(valuation, outcomes[profile.length + bidder]!, verifier);
    const forOneRound = ({ declared, shares }: Outcome): number =>
      sum(
        shares.map(
          ({ award, chance }) =>
            chance * expectedUtility(verifier, [{ valuation, declared, award }]),
        ),
      );
    const utility = forOneRound(outcomes[profile.length + bidder]!);
    const gainMargin = sample?.gains[bidder]!.likelyMargin;
    return {
      truthful,
      strategic,
      utility,
      change: changeIn({ utility, honestUtility: forOneRound(outcomes[bidder]!), gainMargin }),
    };
  });
  return { bidders, samples: sample?.welfare.count, welfareChange: sample?.welfare.interval() };
}
