import type { Bid, Bids } from '../../market/model/bids.js';
import { legalise } from '../../market/model/declarations.js';
import { revalued } from '../../market/model/edits.js';
import { Random, type StreamKey } from '../../market/chance/random.js';
import type { Target } from './aim.js';
import { classicLies } from './classics.js';
import type { Draft } from './edits.js';
import { rankingLies } from './rankings.js';
import { LieWalk } from './walk.js';

/** Lies number `from` up to `to` of one bidder. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** This many lies at the start are a stretch of their own, with only the likeliest. */
  readonly opening?: number;
}

/** Calls `attempt` on distinct lies for one fixed type. It returns the award, or 'enough'. */
export function forEachLie(
  type: Bids,
  target: Target,
  key: StreamKey,
  { from, to, opening = 0 }: Stretch,
  attempt: (lie: Draft) => Bid | null | 'enough',
): void {
  if (target.latitude.scores) {
    for (const lie of rankingLies(type, target, new Random(...key), from, to)) {
      if (attempt(lie) === 'enough') return;
    }
    return;
  }
  const random = new Random(...key, from);
  const walk = new LieWalk(type, target, random);
  // A later stretch cannot see the earlier ones. A slight, fresh underbid keeps its lies apart.
  function blur(draft: Bids): Bids {
    const bids = legalise(draft, target.latitude);
    if (bids.length === 0) return bids;
    const index = random.below(bids.length);
    return revalued(bids, index, bids[index]!.value * (1 - 1e-6 * (1 - random.next())));
  }
  function* lies(): Generator<Draft> {
    const classics = from > opening ? 0 : Math.max(opening, Math.ceil(0.75 * to));
    let place = 0;
    for (const draft of classicLies(type, target)) {
      if (place >= classics) break;
      const lie = walk.admit(draft);
      if (lie && place++ >= from) yield lie;
    }
    if (to <= opening) return;
    for (let lie; (lie = walk.next(from > opening ? blur : undefined));) yield lie;
  }
  let left = to - from;
  for (const lie of lies()) {
    const award = left-- > 0 ? attempt(lie) : 'enough';
    if (award === 'enough') return;
    walk.note(lie.bids, award);
  }
}
