// One bidder, her real type, many lies.
import { liarViewOf } from '../../kinds/registry.js';
import type { Draws } from '../../market/chance/coins.js';
import type { StreamKey } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { QUICK_SAMPLES, inExpectation, onEachBranch, onFixedCoins } from '../evaluators.js';
import { count, mostSerious, recountAsPaid, type Findings } from '../findings.js';
import { countingRuns, type Game } from '../judge.js';
import { likeliestLies } from '../lies/likeliest.js';
import type { LieRange } from '../lies/sequence.js';
import { BestLie } from './best-lie.js';

const MOST_BRANCHES = 16;
/** These many of her lies are tried whatever they cost. */
const FEWEST_LIES = 16;

export interface Attack {
  readonly market: Market;
  readonly bidder: number;
  /** What the truth gives her at worst. Where that is known, her likeliest lies come first. */
  readonly award?: Bid | null;
  readonly key: StreamKey;
  /** The market's own pinned coins, which are worth a look of their own. */
  readonly pinned: Draws;
  readonly lies: LieRange;
  /** If set, a lie that takes many runs of the rule counts as several of `lies`. */
  readonly countsRuns: boolean;
}

/** The range, cut down for costly lies. Adjacent ranges stay adjacent, and the likeliest lies all stay. */
function affordable(
  { from, to, outOf = to, likeliest = [] }: LieRange,
  runsPerLie: number,
): LieRange {
  const cost = Math.max(1, runsPerLie / 2);
  const fewest = Math.max(FEWEST_LIES, likeliest.length);
  const place = (lies: number): number =>
    Math.min(lies, fewest + Math.floor(Math.max(0, lies - fewest) / cost));
  return { from: place(from), to: place(to), outOf: place(outOf), likeliest };
}

export function attackBidder(attack: Attack, unmetered: Game, findings: Findings): void {
  const { market, bidder, award, pinned } = attack;
  const { game, runs } = countingRuns(unmetered);
  const best = new BestLie(market, bidder, game, findings);
  const { play, valuation, response } = best;
  const likeliest =
    award === undefined ? [] : likeliestLies(market, bidder, valuation, award, game.verifier);
  const lies = { ...attack.lies, likeliest };
  const most = Math.max(2, Math.min(MOST_BRANCHES, Math.floor((lies.outOf ?? lies.to) / 16)));
  const evaluators =
    game.notion === 'expectation'
      ? [inExpectation(play, game.random)]
      : [
          ...(pinned.size > 0 ? [onFixedCoins(play, game.random, pinned)] : []),
          ...onEachBranch(play, market.bids[bidder]!, game.random, most),
        ];
  const baselines = evaluators.map((each) => response.baselineThrough(each));
  const runsPerLie =
    game.notion === 'expectation' ? Math.min(runs(), QUICK_SAMPLES) : evaluators.length;
  const span = attack.countsRuns ? affordable(lies, runsPerLie) : lies;

  response.search({
    baselines,
    view: liarViewOf(market, bidder),
    key: attack.key,
    lies: span,
    onLie({ kind }, observations, pays) {
      const results = observations.map((observed) => best.resultOf(observed, pays));
      count(findings, kind, results.reduce(mostSerious));
      findings.liesByBidder[bidder] = findings.liesTried;
    },
    onRaceWon: ({ kind }, observed) =>
      recountAsPaid(findings, kind, best.resultOf(observed, false)),
  });
}
