import type { LiarView, Lie } from '../../../kinds/lies/catalogue.js';
import { randomEdit } from '../../../kinds/lies/edits.js';
import { legalise, liarViewOf } from '../../../kinds/registry.js';
import type { Random } from '../../../market/chance/random.js';
import type { Market } from '../../../market/model/auction.js';
import type { Bids } from '../../../market/model/bids.js';

const LIKELY_LIES = 24;

/** Alone it wins her nothing, but it can make room for a friend or for her other name. */
export const SILENCE: Lie = { kind: 'hide', bids: [] };

/** One bidder's lies from her kind's catalogue, to be drawn at random as parts of a wider one. */
export class Repertoire {
  readonly view: LiarView;
  readonly type: Bids;
  private readonly likely: Lie[] = [SILENCE];

  constructor(
    market: Market,
    bidder: number,
    private readonly random: Random,
  ) {
    this.view = liarViewOf(market, bidder);
    this.type = market.bids[bidder]!;
    for (const lie of this.view.lies.likely(this.type, this.view)) {
      if (this.likely.push(lie) > LIKELY_LIES) break;
    }
  }

  /** A likely lie, or an edit of what she declares now. */
  draw(declared: Bids = this.type): Lie {
    const { random, view } = this;
    const { kind, bids } = random.chance(declared === this.type ? 0.5 : 0.15)
      ? random.pick(this.likely)
      : randomEdit(declared, view, random);
    return { kind, bids: legalise(bids, view.space) };
  }
}
