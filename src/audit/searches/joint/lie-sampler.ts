import type { LiarView, Lie } from '../../../kinds/lies/catalogue.js';
import { randomEdit } from '../../../kinds/lies/edits.js';
import { legalise, liarViewOf } from '../../../kinds/registry.js';
import type { Random } from '../../../market/chance/random.js';
import type { Market } from '../../../market/model/auction.js';
import type { Bids } from '../../../market/model/bids.js';
import { without } from '../../../market/model/edits.js';

const LIKELY_LIES = 24;

/** Alone it wins her nothing, but it can make room for a friend or for her other name. */
const SILENCE: Lie = { kind: 'hide', bids: [] };

/** One bidder's lies from her kind's catalogue, to be drawn at random as parts of a wider one. */
export class LieSampler {
  readonly view: LiarView;
  readonly type: Bids;
  private readonly drafts: Lie[] = [SILENCE];

  constructor(
    market: Market,
    bidder: number,
    private readonly random: Random,
  ) {
    this.view = liarViewOf(market, bidder);
    this.type = market.bids[bidder]!;
    for (const lie of this.view.lies.likely(this.type, this.view)) {
      if (this.drafts.push(lie) > LIKELY_LIES) break;
    }
  }

  /** The smallest changes first: they leave her the most to gain from another's lie. */
  *likely(): Generator<Lie> {
    const hidden = this.type.map((_, index): Lie => ({
      kind: 'hide',
      bids: without(this.type, index),
    }));
    for (const { kind, bids } of [...hidden, ...this.drafts])
      yield { kind, bids: legalise(bids, this.view.space) };
  }

  /** A likely lie, or an edit of what she declares now. */
  draw(declared: Bids = this.type): Lie {
    const { random, view } = this;
    const { kind, bids } = random.chance(declared === this.type ? 0.5 : 0.15)
      ? random.pick(this.drafts)
      : randomEdit(declared, view, random);
    return { kind, bids: legalise(bids, view.space) };
  }
}
