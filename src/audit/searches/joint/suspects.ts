// The joint lies that seem to pay are judged, and cut down to the members that they need.
import { range } from '../../../market/model/bids.js';
import { isTruthful, type Deviation, type Misreport } from '../../../market/model/deviation.js';
import { SUSPICION_MARGIN } from '../../best-response.js';
import { offerSuspect, suspectOf, type Findings, type LieResult } from '../../findings.js';
import { judge, type Game, type Judgement } from '../../judge.js';
import type { Attempt } from './joint-lie.js';

function* subsetsOf<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of subsetsOf(items.slice(at + 1), size - 1)) yield [item, ...rest];
}

function paying(
  start: Judgement,
  members: readonly Misreport[],
  game: Game,
): Judgement | undefined {
  const deviation = { market: start.market, members, draws: start.draws };
  const judgement = isTruthful(deviation) ? undefined : judge(deviation, game);
  return judgement && judgement.gain > 0 ? judgement : undefined;
}

function smallestPart(start: Judgement, game: Game): Judgement {
  for (let size = 1; size < start.members.length; size++) {
    for (const members of subsetsOf(start.members, size)) {
      const judgement = paying(start, members, game);
      if (judgement) return judgement;
    }
  }
  return start;
}

/** One who is there only to gain need not lie. */
function withoutIdleLies(start: Judgement, game: Game): Judgement {
  return range(start.members.length).reduce((best, at) => {
    const { bidder } = best.members[at]!;
    const members: readonly Misreport[] = best.members;
    const truth = { bidder, lie: best.market.bids[bidder]! };
    const plainer = paying(best, members.with(at, truth), game);
    return plainer && plainer.gain >= best.gain ? plainer : best;
  }, start);
}

/** The fewest of these members whose declarations still pay, the one who gains most first. */
export function essential(start: Judgement, game: Game): Judgement {
  const best = smallestPart(game.gain === 'some' ? withoutIdleLies(start, game) : start, game);
  // One bidder's names share a gain, so they keep their order.
  return { ...best, members: best.members.toSorted((a, b) => b.gain - a.gain) };
}

/** Has the judge check what seems to pay, and keeps the best in `findings`. */
export class Suspects {
  /** The latest that the judge confirmed. */
  conviction: Judgement | undefined;
  /** Has a seeming gain turned out to be sampling noise? */
  hasErred = false;
  /** By members, what a deviation must seem to gain to be judged, and whether one has paid. */
  private readonly records = new Map<string, { bar: number; hasPaid: boolean }>();

  constructor(
    private readonly game: Game,
    private readonly findings?: Findings,
  ) {}

  weigh(
    { market, members, gain: seeming, unpaid }: Attempt,
    draws: () => Deviation['draws'],
  ): LieResult {
    if (seeming <= 0) return unpaid;
    const key = members.map(({ bidder }) => bidder).join();
    const record = this.records.get(key) ?? { bar: 0, hasPaid: false };
    this.records.set(key, record);
    if (seeming > record.bar) {
      const judgement = judge({ market, members, draws: draws() }, this.game);
      const pays = judgement.gain > 0;
      record.bar = pays ? Math.max(seeming, judgement.gain) : seeming * SUSPICION_MARGIN;
      record.hasPaid ||= pays;
      this.hasErred ||= !pays;
      if (pays) this.convict(essential(judgement, this.game));
    }
    return record.hasPaid ? 'paid' : unpaid;
  }

  private convict(judgement: Judgement): void {
    this.conviction = judgement;
    if (this.findings) offerSuspect(this.findings, suspectOf(judgement));
  }
}
