// Theorem 2 as a search. Against fixed rivals, every declaration is a lie and, if somebody could
// truly hold it, also a type. So n runs of the rule test n² pairs: one declaration that wins T at z
// convicts the rule for every type that values T at z or more, yet gets less from the truth.
import { hasValuesIn, type DrawnMarket, type Span } from '../../kinds/generation/domain.js';
import { kindOf, liarViewOf } from '../../kinds/registry.js';
import type { Market } from '../../market/model/auction.js';
import { sameGoods, type Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import { evaluatorFor } from '../evaluators.js';
import { count, resultOfUnpaid, type Findings } from '../findings.js';
import { judge, type Game, type Judgement } from '../judge.js';
import { hashBids, hashNumber } from '../lies/hash.js';
import { LieWalk } from '../lies/walk.js';
import { gainOver, likeliestAward, playFor, worthOf, type Outcome } from '../outcome.js';

// A probe sees one fall of the coins, so a rule that uses them gets more and shorter probes.
const LIES_PER_FALL = 12;

interface Candidate {
  readonly valuation: Valuation;
  readonly honestUtility: number;
}

/** All pairs of a type and a lie, taken as they arrive. */
class CrossExamination {
  private readonly candidates: Candidate[] = [];
  private readonly lies: Outcome[] = [];

  constructor(private readonly game: Game) {}

  /** Returns the first pair in which the lie seems to pay. A type comes with its valuation. */
  add(outcome: Outcome, valuation?: Valuation): { type: Bids; lie: Bids } | undefined {
    const candidate = valuation && { valuation, honestUtility: worthOf(valuation, outcome) };
    if (candidate && candidate.honestUtility < valuation.ceiling) {
      this.candidates.push(candidate);
      const lie = this.lies.find((lying) => this.pays(candidate, lying));
      if (lie) return { type: valuation.type, lie: lie.declared };
    }
    if (!this.isNews(outcome)) return undefined;
    this.lies.push(outcome);
    const tempted = this.candidates.find((each) => this.pays(each, outcome));
    return tempted && { type: tempted.valuation.type, lie: outcome.declared };
  }

  private pays({ valuation, honestUtility }: Candidate, lying: Outcome): boolean {
    return gainOver(honestUtility, valuation, lying, this.game) > 0;
  }

  /** A set that was already won more cheaply can tempt nobody new, unless all bids are checked. */
  private isNews({ shares }: Outcome): boolean {
    if (shares.length > 1) return true;
    const { award } = shares[0]!;
    if (!award) return false;
    if (this.game.verifier.mode === 'strong') return true;
    for (const lie of this.lies) {
      const earlier = lie.shares.length === 1 ? lie.shares[0]!.award : null;
      if (earlier && earlier.value <= award.value && sameGoods(earlier.goods, award.goods))
        return false;
    }
    return true;
  }
}

export interface Probe extends DrawnMarket {
  readonly bidder: number;
  readonly lies: number;
  /** Pass over a bidder whom the truth gives her best bid. */
  readonly onlyIfDisappointed: boolean;
  readonly values?: Span;
  /** This shard's lies so far, by rivals. A narrow domain repeats some, and those count once. */
  readonly counted: Map<number, Set<number>>;
}

function hashOfRivals(
  { bids, supply, maxBids, maxSetSize, valueBound }: Market,
  bidder: number,
): number {
  let hash = hashNumber(
    hashNumber(hashNumber(hashNumber(1, maxBids), maxSetSize), valueBound),
    bidder,
  );
  for (const units of supply) hash = hashNumber(hash, units);
  for (let at = 0; at < bids.length; at++) if (at !== bidder) hash = hashBids(bids[at]!, hash);
  return hash;
}

export function probeBidder(probe: Probe, game: Game, findings: Findings): Judgement | undefined {
  const { market, bidder, drawValue, counted } = probe;
  const kind = kindOf(market);
  const view = { ...liarViewOf(market, bidder), drawValue };
  const type = market.bids[bidder]!;
  const valuation = kind.valuation(type, view.space);
  const evaluator = evaluatorFor(playFor(market, bidder, game.rule), game);
  const walk = new LieWalk(type, view, game.random);
  const pairs = new CrossExamination(game);
  const rivals = hashOfRivals(market, bidder);

  const truth = evaluator.see(type);
  const honestUtility = worthOf(valuation, truth);
  if (probe.onlyIfDisappointed && honestUtility >= valuation.ceiling) return undefined;
  walk.note(type, likeliestAward(truth));
  pairs.add(truth, valuation);
  const earlier = counted.get(rivals);
  if (!earlier) counted.set(rivals, walk.seen);

  const lies = evaluator.draws?.size ? Math.min(probe.lies, LIES_PER_FALL) : probe.lies;
  for (let tried = 0, lie; tried < lies && (lie = walk.next()); tried++) {
    const outcome = evaluator.see(lie.bids);
    walk.note(lie.bids, likeliestAward(outcome));
    const couldBeType = kind.isType(lie.bids, market, bidder) && hasValuesIn(probe, lie.bids);
    const pair = pairs.add(outcome, couldBeType ? kind.valuation(lie.bids, view.space) : undefined);
    const suspect = pair && {
      market: { ...market, bids: market.bids.with(bidder, pair.type) },
      members: [{ bidder, lie: pair.lie }],
      draws: [...(evaluator.draws ?? [])],
    };
    const judgement = suspect && judge(suspect, game);
    const paid = judgement !== undefined && judgement.gain > 0;
    if (!earlier || earlier.size < earlier.add(hashBids(lie.bids)).size) {
      count(
        findings,
        lie.kind,
        paid ? 'paid' : resultOfUnpaid(valuation, honestUtility, outcome, game.verifier),
      );
    }
    // A suspect who was cleared was sampling noise, and the same samples would only bring more.
    if (judgement) return paid ? judgement : undefined;
  }
  return undefined;
}
