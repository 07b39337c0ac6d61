// Theorem 2 as a search. Against fixed rivals, every declaration is a lie and, if somebody could
// truly hold it, also a type. So n runs of the rule test n² pairs: one declaration that wins T at z
// convicts the rule for every type that values T at z or more, yet gets less from the truth.
import type { Market } from '../../market/model/auction.js';
import { sameGoods, type Bids } from '../../market/model/bids.js';
import { count, fateOf, type Findings } from '../findings.js';
import { judge, type Court, type Ruling } from '../judge.js';
import { averagingLens, fixedLens } from '../lenses.js';
import { targetFor } from '../lies/aim.js';
import { hashBids, hashNumber } from '../lies/hash.js';
import { LieWalk } from '../lies/walk.js';
import { gainOver, likeliestAward, playFor, worthOf, type Outcome } from '../outcome.js';
import { isType, type Span } from './domain.js';
import type { DrawnMarket } from './markets.js';

// A probe sees one fall of the coins, so a rule that uses them gets more and shorter probes.
const LIES_PER_FALL = 12;

interface Candidate {
  readonly type: Bids;
  readonly honestUtility: number;
}

/** All pairs of a type and a lie, taken as they arrive. */
class CrossExamination {
  private readonly candidates: Candidate[] = [];
  private readonly lies: Outcome[] = [];

  constructor(private readonly court: Court) {}

  /** Returns the first pair in which the lie seems to pay. */
  add(outcome: Outcome, couldBeType: boolean): { type: Bids; lie: Bids } | undefined {
    if (couldBeType) {
      // To a type, her own bid is worth what it says.
      let honestUtility = 0;
      for (const { award, chance } of outcome.shares) honestUtility += chance * (award?.value ?? 0);
      const candidate = { type: outcome.declared, honestUtility };
      // Nothing can improve on her best bid.
      if (candidate.honestUtility < (candidate.type[0]?.value ?? 0)) {
        this.candidates.push(candidate);
        const lie = this.lies.find((lying) => this.pays(candidate, lying));
        if (lie) return { type: candidate.type, lie: lie.declared };
      }
    }
    if (!this.isNews(outcome)) return undefined;
    this.lies.push(outcome);
    const tempted = this.candidates.find((candidate) => this.pays(candidate, outcome));
    return tempted && { type: tempted.type, lie: outcome.declared };
  }

  private pays({ type, honestUtility }: Candidate, lying: Outcome): boolean {
    return gainOver(honestUtility, type, lying, this.court) > 0;
  }

  /** A set that was already won more cheaply can tempt nobody new, unless all bids are checked. */
  private isNews({ shares }: Outcome): boolean {
    if (shares.length > 1) return true;
    const { award } = shares[0]!;
    if (!award) return false;
    if (this.court.verifier.mode === 'strong') return true;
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

export function probeBidder(probe: Probe, court: Court, findings: Findings): Ruling | undefined {
  const { market, bidder, drawValue, values, counted } = probe;
  const { random, verifier } = court;
  const type = market.bids[bidder]!;
  const play = playFor(market, bidder, court.allocate);
  const lens = court.notion === 'universal' ? fixedLens(play, random) : averagingLens(play, random);
  const target = targetFor(market, bidder, drawValue);
  const walk = new LieWalk(type, target, random);
  const pairs = new CrossExamination(court);
  const rivals = hashOfRivals(market, bidder);

  const truth = lens.see(type);
  const honestUtility = worthOf(type, truth);
  if (probe.onlyIfDisappointed && honestUtility >= (type[0]?.value ?? 0)) return undefined;
  walk.note(type, likeliestAward(truth));
  pairs.add(truth, true);
  const earlier = counted.get(rivals);
  if (!earlier) counted.set(rivals, walk.seen);

  const lies = lens.draws?.size ? Math.min(probe.lies, LIES_PER_FALL) : probe.lies;
  for (let tried = 0, lie; tried < lies && (lie = walk.next()); tried++) {
    const outcome = lens.see(lie.bids);
    walk.note(lie.bids, likeliestAward(outcome));
    const pair = pairs.add(outcome, isType(lie.bids, market, bidder, values));
    const ruling =
      pair &&
      judge(
        {
          market: { ...market, bids: market.bids.with(bidder, pair.type) },
          bidder,
          lie: pair.lie,
          draws: [...(lens.draws ?? [])],
        },
        court,
      );
    const paid = ruling !== undefined && ruling.gain > 0;
    if (!earlier || earlier.size < earlier.add(hashBids(lie.bids)).size) {
      count(findings, lie.kind, paid ? 'paid' : fateOf(type, honestUtility, outcome, verifier));
    }
    // A suspect who was cleared was sampling noise, and the same samples would only bring more.
    if (ruling) return paid ? ruling : undefined;
  }
  return undefined;
}
