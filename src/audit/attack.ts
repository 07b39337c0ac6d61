// The search in the user's own market: one bidder, her real type, many lies.
import type { Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { Draws } from '../market/chance/coins.js';
import type { StreamKey } from '../market/chance/random.js';
import { count, fateOf, offerLead, offerTemptation, type Fate, type Findings } from './findings.js';
import { judge, type Court } from './judge.js';
import { averagingLens, fixedLens, fixedLenses, type Lens } from './lenses.js';
import { targetFor } from './lies/aim.js';
import { forEachLie, type Stretch } from './lies/stream.js';
import { gainOver, likeliestAward, playFor, worthOf, type Outcome } from './outcome.js';

const FATES: readonly Fate[] = ['harmless', 'caught', 'deterred', 'paid'];
const MOST_LENSES = 16;
// A sampled suspect is dear to clear, so the later ones must look clearly better.
const SUSPICION_MARGIN = 1.5;

/** Weighs one bidder's lies, and keeps her best in `findings`. */
export class Examiner {
  private readonly type: Bids;
  private bar = 0;

  constructor(
    private readonly market: Market,
    private readonly bidder: number,
    private readonly court: Court,
    private readonly findings: Findings,
  ) {
    this.type = market.bids[bidder]!;
  }

  weigh(honestUtility: number, lying: Outcome, draws: () => Draws | undefined): Fate {
    const { market, bidder, court, type, findings } = this;
    const gain = gainOver(honestUtility, type, lying, court);
    const suspect = (): { bidder: number; lie: Bids; draws: [string, number][] } => ({
      bidder,
      lie: lying.declared,
      draws: [...(draws() ?? [])],
    });
    if (gain > this.bar) {
      const ruling = judge({ ...suspect(), market }, court);
      this.bar = ruling.gain > 0 ? Math.max(gain, ruling.gain) : gain * SUSPICION_MARGIN;
      if (ruling.gain > 0) offerLead(findings, { ...suspect(), gain: ruling.gain });
    }
    if (gain > 0 && findings.leads.some((lead) => lead.bidder === bidder)) return 'paid';
    const fate = fateOf(type, honestUtility, lying, court.verifier);
    const forgone = fate === 'deterred' ? worthOf(type, lying) - honestUtility : 0;
    if (forgone > (findings.temptation?.gain ?? 0))
      offerTemptation(findings, { ...suspect(), gain: forgone });
    return fate;
  }
}

/** Of a lie's fates on several falls of the coins, the one that says most. */
export function graver(a: Fate, b: Fate): Fate {
  return FATES.indexOf(a) >= FATES.indexOf(b) ? a : b;
}

export interface Attack extends Stretch {
  readonly market: Market;
  readonly bidder: number;
  readonly key: StreamKey;
  /** The market's own pinned coins, which are worth a look of their own. */
  readonly pinned: Draws;
  /** True once the shard has done its share of work. */
  readonly isSpent: () => boolean;
}

export function attackBidder(attack: Attack, court: Court, findings: Findings): void {
  const { market, bidder, pinned } = attack;
  const type = market.bids[bidder]!;
  const play = playFor(market, bidder, court.allocate);
  const most = Math.max(2, Math.min(MOST_LENSES, Math.floor((attack.to - attack.from) / 16)));
  const lenses: Lens[] =
    court.notion === 'expectation'
      ? [averagingLens(play, court.random)]
      : [
          ...(pinned.size > 0 ? [fixedLens(play, court.random, pinned)] : []),
          ...fixedLenses(play, type, court.random, most),
        ];
  const honest = lenses.map((lens) => worthOf(type, lens.see(type)));
  const examiner = new Examiner(market, bidder, court, findings);
  const target = targetFor(market, bidder);

  forEachLie(type, target, attack.key, attack, ({ kind, bids }) => {
    const outcomes = lenses.map((lens) => lens.see(bids));
    const fates = outcomes.map((lying, at) =>
      examiner.weigh(honest[at]!, lying, () => lenses[at]!.draws),
    );
    count(findings, kind, fates.reduce(graver));
    findings.liesByBidder[bidder] = findings.liesTried;
    return attack.isSpent() ? 'enough' : likeliestAward(outcomes[0]!);
  });
}
