// One bidder's turn: the audit's best response, on the declarations of the finite game.
import { BestResponse } from '../audit/best-response.js';
import { inExpectation } from '../audit/evaluators.js';
import type { Game } from '../audit/judge.js';
import { hashBids } from '../audit/lies/hash.js';
import { honestUtilityOf, playFor, utilityOf } from '../audit/outcome.js';
import { declarationsOf } from '../audit/searches/grid.js';
import { legalise, liarViewOf, valuationOf } from '../kinds/registry.js';
import type { StreamKey } from '../market/chance/random.js';
import { honestOf, type Market } from '../market/model/auction.js';
import { nearlyEqual, type Bids } from '../market/model/bids.js';
import { isNew } from '../market/model/lists.js';
import type { Reply } from './dynamics.js';
import { choicesOf } from './normal-form.js';
import type { Profile } from './profile.js';

export interface Turn {
  readonly market: Market;
  readonly profile: Profile;
  readonly bidder: number;
  readonly grid: readonly number[];
  /** The most lies to try. If she has no more choices than that, she tries them all. */
  readonly lies: number;
  readonly key: StreamKey;
}

/**
 * The search proposes any real values, and the game has only `values`, which ascend. A value just
 * beside one of them is aimed past a tie, so it goes on to the next.
 */
export function gridValueFor(value: number, values: readonly number[]): number {
  let [low, high] = [0, values.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle]! <= value) low = middle;
    else high = middle;
  }
  const [below, above] = [values[low]!, values[high]!];
  if (value <= below) return below;
  if (value >= above) return above;
  if (nearlyEqual(value, below)) return above;
  if (nearlyEqual(value, above)) return below;
  return value - below <= above - value ? below : above;
}

export function replyOf({ market, profile, bidder, grid, lies, key }: Turn, game: Game): Reply {
  const valuation = valuationOf(market, bidder);
  const [honest, { verifier }] = [honestOf(market, bidder), game];
  const declared = { ...market, bids: profile };
  const track = { play: playFor(declared, bidder, game.rule), random: game.random };
  const evaluator = inExpectation(track.play, track.random);
  const honestUtility = honestUtilityOf(valuation, evaluator.see(honest), verifier);
  // Every gain over being expelled is infinite, so she then starts again from the truth.
  const isDoomed =
    utilityOf(valuation, evaluator.see(profile[bidder]!), verifier, honestUtility) === -Infinity;
  const held = isDoomed ? honest : profile[bidder]!;
  const response = new BestResponse({
    valuation,
    verifier,
    notion: 'expectation',
    honest,
    honestUtility,
    held,
    track,
  });
  const baseline = response.baselineThrough(evaluator);

  const isSatisfied = baseline.baseline >= valuation.ceiling;
  const isSmall = declarationsOf(market, bidder, grid).size <= lies;
  let liesTried = 0;
  if (!isSatisfied) {
    const view = liarViewOf(declared, bidder);
    const seen = new Set<number>();
    function admit(lie: Bids): Bids | undefined {
      const onGrid = lie.map((bid) => ({ ...bid, value: gridValueFor(bid.value, grid) }));
      const bids = legalise(onGrid, view.space);
      return isNew(seen, hashBids(bids)) ? bids : undefined;
    }
    response.search({
      baselines: [baseline],
      view,
      key,
      first: isSmall ? choicesOf(market, bidder, grid) : [honest],
      lies: { from: 0, to: isSmall ? 0 : lies },
      admit,
      onLie: () => liesTried++,
    });
  }
  return {
    declared: response.best?.lie ?? (isDoomed ? honest : undefined),
    liesTried,
    isCertain: (isSatisfied || isSmall) && !evaluator.isSampled?.(),
  };
}
