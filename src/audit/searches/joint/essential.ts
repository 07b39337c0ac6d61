// A witness names nobody whom it does not need.
import { range } from '../../../market/model/bids.js';
import { isTruthful, type Misreport } from '../../../market/model/deviation.js';
import { judge, type Game, type Judgement } from '../../judge.js';

function* partsOf<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of partsOf(items.slice(at + 1), size - 1)) yield [item, ...rest];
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
    for (const members of partsOf(start.members, size)) {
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
    const plainer = paying(
      best,
      members.with(at, { bidder, lie: best.market.bids[bidder]! }),
      game,
    );
    return plainer && plainer.gain >= best.gain ? plainer : best;
  }, start);
}

/** The fewest of these members whose declarations still pay, the one who gains most first. */
export function essential(start: Judgement, game: Game): Judgement {
  const best = smallestPart(game.gain === 'some' ? withoutIdleLies(start, game) : start, game);
  // One bidder's names share a gain, so they keep their order.
  return { ...best, members: best.members.toSorted((a, b) => b.gain - a.gain) };
}
