// A lie that pays on average has no one market for its witness. Its scenario gives each rival the
// lists that she may have, and plays enough rounds for the lie to help and to backfire.
import { Arena } from '../../arena/arena.js';
import { NO_TOTALS, addRound } from '../../arena/totals.js';
import { judgeOn, type Game, type Judgement } from '../../audit/judge.js';
import { valuationOf } from '../../kinds/registry.js';
import { forEachBranch } from '../../market/chance/branches.js';
import { streamedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { countBids, range, sameAward, sum, type Bids } from '../../market/model/bids.js';
import { auctionOf } from '../../market/model/deviation.js';
import { familyOf, marketsByRound, mechanismCoins } from '../../market/scenario/family.js';
import { drawRivals, listsOf, type Prior } from '../../market/scenario/prior.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import { asWritten } from '../../market/scenario/written.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import { canCatch, overstatedIn, verified } from '../../verifier/verifier.js';
import { checkRepeatable, expectingGain, scenarioOfLie, unrepeatable } from './replay.js';

// Beyond this, a witness holds a sample of the lists that each rival may draw.
const MOST_BIDS = 12_000;
const MOST_SAMPLED_LISTS = 32;
const [FEWEST_ROUNDS, MOST_ROUNDS, MOST_DECLARATIONS] = [10, 200, 10_000];
const MOST_SEEDS = 50;
// If the coins have more branches, each round draws them instead of averaging over them.
const FEW_BRANCHES = 16;

function listsFor({ market, members }: Judgement, prior: Prior, seed: number): (readonly Bids[])[] {
  const liar = members[0]!.bidder;
  const affordable = Math.max(2, Math.floor(MOST_BIDS / Math.max(1, countBids(market.bids))));
  const fits =
    prior.from === 'types' || (prior.from === 'resampled' && market.bids.length <= affordable);
  const random = new Random(seed, 'witness');
  const drawn = range(fits ? 0 : Math.min(affordable, MOST_SAMPLED_LISTS)).map(
    () => drawRivals(prior, market, liar, streamedCoins(random)).bids,
  );
  return market.bids.map((type, at) => {
    if (at === liar) return [type];
    return fits ? listsOf(prior, market, liar, at)! : drawn.map((bids) => bids[at]!);
  });
}

function scenarioAmongRivals(
  judgement: Judgement,
  prior: Prior,
  rules: Rules,
  mechanism: Mechanism,
): Scenario {
  const { market } = judgement;
  const { bidder, lie } = judgement.members[0]!;
  const lists = listsFor(judgement, prior, rules.seed);
  const one = scenarioOfLie(judgement, rules);
  const hasFewCoins = forEachBranch(
    (coins) => awardsOf(mechanism, auctionOf(judgement), coins),
    () => {},
    FEW_BRANCHES,
  );
  const isAtRisk = canCatch(rules.verifier) && overstatedIn(lie, valuationOf(market, bidder));
  const rounds = Math.floor(MOST_DECLARATIONS / market.bids.length);
  const bidders = one.bidders.map((each, at) => ({
    ...each,
    types: lists[at]!.map((type) => asWritten(market, at, type)),
  }));
  // A drawn list may pass the bounds that the market's own lists set.
  const implied = familyOf({ ...one, bidders, statedFacts: {} }).first;
  const bound = (fact: 'maxSetSize' | 'valueBound'): number =>
    prior.from === 'types' ? market[fact] : Math.max(market[fact], implied[fact]);
  return {
    ...one,
    notion: hasFewCoins ? 'expectation' : 'universal',
    // Each round stands for one draw, so she must be there for the next.
    verifier: isAtRisk ? { ...one.verifier, ban: 0 } : one.verifier,
    statedFacts: {
      ...one.statedFacts,
      maxSetSize: bound('maxSetSize'),
      valueBound: bound('valueBound'),
    },
    rounds: Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, rounds)),
    bidders,
  };
}

/** The lie in each round of the scenario, as the judge sees it. */
function judgeRounds(scenario: Scenario, { members }: Judgement, rule: Mechanism): Judgement[] {
  const { verifier, seed, rounds } = scenario;
  const game: Game = {
    ...verified(rule, verifier),
    notion: 'universal',
    random: new Random(seed),
  };
  const marketOf = marketsByRound(scenario);
  return range(rounds).map((at) =>
    judgeOn(
      mechanismCoins(scenario, at + 1),
      { market: marketOf(at + 1), members, draws: [] },
      game,
    ),
  );
}

/** Returns the witness, on a seed whose rounds are not so unlucky as to hide the gain. */
export function replayAmongRivals(
  judgement: Judgement,
  prior: Prior,
  rules: Rules,
  mechanism: Mechanism,
): Scenario {
  checkRepeatable(mechanism, judgement);
  const { bidder } = judgement.members[0]!;
  return inBatch(mechanism, () => {
    const first = scenarioAmongRivals(judgement, prior, rules, mechanism);
    function showsGain(seed: number): boolean {
      const rounds = judgeRounds({ ...first, seed }, judgement, mechanism);
      return sum(rounds.map(({ members }) => members[0]!.gain)) > 0;
    }
    const seed = first.seed + (range(MOST_SEEDS).find((at) => showsGain(first.seed + at)) ?? 0);
    const scenario = { ...first, seed };
    const arena = new Arena(scenario, mechanism);
    let totals = NO_TOTALS;
    for (const { members } of judgeRounds(scenario, judgement, mechanism)) {
      const [payoff, round] = [members[0]!, arena.playRound()!];
      const { award, honestUtility } = round.bidders[bidder]!;
      // The judge saw only this round's coins, so an expected utility cannot be compared with its own.
      const agrees = scenario.notion === 'expectation' || honestUtility === payoff.honestUtility;
      if (!agrees || !sameAward(award, payoff.lying.shares[0]!.award))
        throw unrepeatable(mechanism, judgement);
      totals = addRound(totals, round);
    }
    return expectingGain(scenario, judgement, totals);
  });
}
