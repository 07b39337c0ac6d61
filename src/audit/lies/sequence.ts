import type { LiarView, Lie } from '../../kinds/lies/catalogue.js';
import { kindOf, legalise } from '../../kinds/registry.js';
import { Random, type StreamKey } from '../../market/chance/random.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import { revalued } from '../../market/model/edits.js';
import { LieWalk } from './walk.js';

const RANDOM_EDITS = 1000;

/** Lies number `from` up to `to` of one bidder. */
export interface LieRange {
  readonly from: number;
  readonly to: number;
  /** All the lies that she is to get (by default, `to`). The likely ones take at most three quarters. */
  readonly outOf?: number;
  /** These come before all others. */
  readonly likeliest?: readonly Lie[];
}

function* likelyLies(type: Bids, view: LiarView, { likeliest = [] }: LieRange): Generator<Lie> {
  yield* likeliest;
  yield* view.lies.likely(type, view);
}

/** Finitely many lies form one fixed sequence: the likely ones, random edits, then all the rest. */
function* numberedLies(type: Bids, view: LiarView, walk: LieWalk, span: LieRange): Generator<Lie> {
  const { from, to } = span;
  let place = 0;
  for (const draft of likelyLies(type, view, span)) {
    const lie = walk.admit(draft);
    if (lie && place++ >= from) yield lie;
    if (place >= to) return;
  }
  for (let edits = 0, lie; edits < RANDOM_EDITS && (lie = walk.next()); edits++) {
    walk.note(lie.bids, null);
    if (place++ >= from) yield lie;
    if (place >= to) return;
  }
  const all = kindOf(view.space).declarations(view.space, []);
  for (let index = Math.max(0, from - place); index < Math.min(all.size, to - place); index++) {
    const lie = walk.admit({ kind: 'combination', bids: all.at(index) });
    if (lie) yield lie;
  }
}

/** Calls `attempt` on distinct lies for one fixed type. It returns what the lie won. */
export function forEachLie(
  type: Bids,
  view: LiarView,
  key: StreamKey,
  span: LieRange,
  attempt: (lie: Lie) => Bid | null,
): void {
  const { from, to, outOf = to, likeliest = [] } = span;
  if (!kindOf(view.space).chooses.values) {
    const walk = new LieWalk(type, view, new Random(...key));
    for (const lie of numberedLies(type, view, walk, span)) attempt(lie);
    return;
  }
  const random = new Random(...key, from);
  const walk = new LieWalk(type, view, random);
  // A later range cannot know what earlier ones tried, so it lowers one value slightly to avoid repeats.
  function blur(draft: Bids): Bids {
    const bids = legalise(draft, view.space);
    if (bids.length === 0) return bids;
    const index = random.below(bids.length);
    return revalued(bids, index, bids[index]!.value * (1 - 1e-6 * (1 - random.next())));
  }
  function* lies(): Generator<Lie> {
    const likely = Math.min(to, Math.max(likeliest.length, Math.ceil(0.75 * outOf)));
    let place = 0;
    for (const draft of from > likely ? [] : likelyLies(type, view, span)) {
      if (place >= likely) break;
      const lie = walk.admit(draft);
      if (lie && place++ >= from) yield lie;
    }

    for (let lie; (lie = walk.next(from > place ? blur : undefined));) yield lie;
  }
  let left = to - from;
  for (const lie of lies()) {
    if (left-- <= 0) return;
    walk.note(lie.bids, attempt(lie));
  }
}
