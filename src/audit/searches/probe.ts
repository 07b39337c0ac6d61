// One bidder of one generated market, and a walk through her declarations.
import { hasValuesIn, type DrawnMarket, type Span } from '../../kinds/generation/domain.js';
import type { Lie } from '../../kinds/lies/catalogue.js';
import { kindOf, liarViewOf } from '../../kinds/registry.js';
import type { Market } from '../../market/model/auction.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import { isNew } from '../../market/model/lists.js';
import { evaluatorFor } from '../evaluators.js';
import { count, resultOfUnpaid, type Findings } from '../findings.js';
import { judge, type Game, type Judgement } from '../judge.js';
import { hashBids, hashNumber } from '../lies/hash.js';
import { bracketThreshold, tryRoundNumber } from '../lies/value-scans.js';
import { LieWalk, type TriedLie } from '../lies/walk.js';
import { honestUtilityOf, likeliestAward, playFor } from '../outcome.js';
import { TypeLiePairs } from './pairs.js';

// A probe keeps its coins fixed, so a rule that uses coins gets more and shorter probes.
const LIES_ON_FIXED_COINS = 12;
// Of the probes that are long enough for it, those that start by finding a threshold.
const BISECTING_SHARE = 0.3;
const LONG_PROBE = 24;
const ROUND_NUMBERS_PER_PROBE = 8;

export interface Probe extends DrawnMarket {
  readonly bidder: number;
  readonly lies: number;
  readonly values?: Span;
  /** This shard's lies so far, by rivals. A narrow domain repeats some, and those count once. */
  readonly counted: Map<number, Set<number>>;
}

function hashOfRivals(market: Market, bidder: number): number {
  const { bids, supply, maxBids, maxSetSize, valueBound } = market;
  let hash = [maxBids, maxSetSize, valueBound, bidder, ...supply].reduce(hashNumber, 1);
  for (let at = 0; at < bids.length; at++) if (at !== bidder) hash = hashBids(bids[at]!, hash);
  return hash;
}

export interface ProbeResult {
  readonly conviction?: Judgement;
  /** The market with her at a threshold, if she could truly stand there. */
  readonly balanced?: Market;
}

export function probeBidder(probe: Probe, game: Game, findings: Findings): ProbeResult {
  const { market, bidder, drawValue, counted } = probe;
  const { random, verifier } = game;
  const kind = kindOf(market);
  const view = liarViewOf(market, bidder, undefined, drawValue);
  const type = market.bids[bidder]!;
  const valuation = kind.valuation(type, view.space);
  const evaluator = evaluatorFor(playFor(market, bidder, game.rule), game);
  const walk = new LieWalk(type, view, game.random);
  const pairs = new TypeLiePairs(game);
  const rivals = hashOfRivals(market, bidder);

  const truth = evaluator.see(type);
  const honestUtility = honestUtilityOf(valuation, truth, verifier);
  const truthful = { bids: type, award: likeliestAward(truth) };
  walk.note(type, truthful.award);
  pairs.add(truth, valuation);
  const earlier = counted.get(rivals);
  if (!earlier) counted.set(rivals, walk.seen);

  let left = evaluator.draws?.size ? Math.min(probe.lies, LIES_ON_FIXED_COINS) : probe.lies;
  let conviction: Judgement | undefined;
  const isType = (bids: Bids): boolean =>
    kind.isType(bids, market, bidder) && hasValuesIn(probe, bids);
  const withType = (bids: Bids): Market => ({ ...market, bids: market.bids.with(bidder, bids) });

  function tell({ kind: lieKind, bids }: Lie): Bid | null {
    const outcome = evaluator.see(bids);
    const pair = pairs.add(outcome, isType(bids) ? kind.valuation(bids, view.space) : undefined);
    left--;
    if (pair) {
      const members = [{ bidder, lie: pair.lie }];
      const draws = [...(evaluator.draws ?? [])];
      const judgement = judge({ market: withType(pair.type), members, draws }, game);
      if (judgement.gain > 0) conviction = judgement;
      // Stop either way. A gain that the judge denies was noise, and these samples would only give more.
      left = 0;
    }
    if (!earlier || isNew(earlier, hashBids(bids))) {
      const result = conviction
        ? 'paid'
        : resultOfUnpaid(valuation, honestUtility, outcome, verifier);
      count(findings, lieKind, result);
    }
    return likeliestAward(outcome);
  }

  /** A lie that the walk does not build on. */
  function tellAside(draft: Bids): TriedLie | undefined {
    const lie = left > 0 ? walk.admit({ kind: 'boundary', bids: draft }) : undefined;
    return lie && { bids: lie.bids, award: tell(lie) };
  }

  /** The walk is told only of the two ends, so that it goes on from the threshold. */
  function startAtThreshold(): Market | undefined {
    const ends = bracketThreshold(truthful, view, random, tellAside);
    if (!ends) return undefined;
    for (const { bids, award } of ends) walk.note(bids, award);
    const { bids } = random.pick(ends);
    return isType(bids) ? withType(bids) : undefined;
  }

  const scansValues = kind.chooses.values && type.length > 0 && left >= LONG_PROBE;
  const balanced = scansValues && random.chance(BISECTING_SHARE) ? startAtThreshold() : undefined;
  if (scansValues && type.length > 1 && !balanced) {
    for (let tries = 0; tries < ROUND_NUMBERS_PER_PROBE; tries++)
      tryRoundNumber(type, view, probe.values, random, tellAside);
  }
  for (let lie; left > 0 && (lie = walk.next());) walk.note(lie.bids, tell(lie));
  return { conviction, balanced };
}
