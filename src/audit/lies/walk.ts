import type { MarketKind } from '../../kinds/kind.js';
import type { LiarView, Lie } from '../../kinds/lies/catalogue.js';
import { randomEdit } from '../../kinds/lies/edits.js';
import { kindOf } from '../../kinds/registry.js';
import type { Random } from '../../market/chance/random.js';
import { sameAward, sameBundle, type Bid, type Bids } from '../../market/model/bids.js';
import { revalued } from '../../market/model/edits.js';
import { honestUnder } from '../../market/model/form.js';
import { isNew } from '../../market/model/lists.js';
import { hashBids } from './hash.js';

/** After this many repeats in a row, there is probably nothing new left to declare. */
export const MOST_REPEATS = 40;
const RECENT = 16;

export interface TriedLie {
  readonly bids: Bids;
  readonly award: Bid | null;
}

/** Proposes new lies from what earlier ones won and missed. */
export class LieWalk {
  /** The hashes of the truth and of every lie admitted. */
  readonly seen = new Set<number>();
  private readonly kind: MarketKind;
  private readonly tried: TriedLie[] = [];
  private readonly winners: TriedLie[] = [];
  /** Bids that ranked above what their declaration won. */
  private readonly missed: Bid[] = [];
  /** Those of them that she has not yet declared alone. */
  private readonly neverAlone: Bid[] = [];

  constructor(
    private readonly type: Bids,
    private readonly view: LiarView,
    private readonly random: Random,
  ) {
    this.kind = kindOf(view.space);
    this.seen.add(hashBids(honestUnder(view.space.form, type)));
  }

  /** The draft as an allowed declaration, unless she has made that one before. */
  admit({ kind, bids: draft }: Lie): Lie | undefined {
    const bids = this.kind.legalise(draft, this.view.space);
    // Declaring nothing wins nothing.
    if (bids.length === 0) return undefined;
    return isNew(this.seen, hashBids(bids)) ? { kind, bids } : undefined;
  }

  note(bids: Bids, award: Bid | null): void {
    const entry = { bids, award };
    this.tried.push(entry);
    if (award) this.winners.push(entry);
    for (const bid of bids) {
      if (bid.value <= (award?.value ?? 0)) break;
      if (this.missed.includes(bid, -RECENT)) continue;
      this.missed.push(bid);
      if (bids.length > 1) this.neverAlone.push(bid);
    }
  }

  /** `adjust` may change a draft before it is admitted. */
  next(adjust?: (bids: Bids) => Bids): Lie | undefined {
    for (let attempt = 0; attempt < MOST_REPEATS; attempt++) {
      const draft = this.propose();
      const lie = this.admit(adjust ? { kind: draft.kind, bids: adjust(draft.bids) } : draft);
      if (lie) return lie;
    }
    return undefined;
  }

  private propose(): Lie {
    const { random, type, tried, winners } = this;
    const roll = random.next();
    const boundary = roll < 0.06 ? this.towardsBoundary() : undefined;
    if (boundary) return boundary;
    if (roll < 0.35 && this.missed.length > 0) {
      const alone = roll < 0.25 ? this.neverAlone.pop() : undefined;
      return alone
        ? { kind: 'single-minded', bids: [alone] }
        : this.kind.lies.pursue(random.pick(this.missed), this.view, random);
    }
    if (roll < 0.6 && winners.length > 0) {
      const { bids, award } = random.pick(winners);
      return this.kind.lies.typeWanting(award!, bids, this.view, random);
    }
    const parent =
      tried.length === 0 || random.chance(0.4)
        ? type
        : random.pick(winners.length > 0 && random.chance(0.7) ? winners : tried).bids;
    const draft = randomEdit(parent, this.view, random);
    return parent === type ? draft : { kind: 'combination', bids: draft.bids };
  }

  /** Halves the gap between two recent values of one set that led to different awards. */
  private towardsBoundary(): Lie | undefined {
    const recent = this.tried.slice(-RECENT);
    const one = this.random.pick<TriedLie | undefined>(recent);
    if (!one || one.bids.length === 0) return undefined;
    const index = this.random.below(one.bids.length);
    const ours = one.bids[index]!;
    const { value } = ours;
    let nearest = Infinity;
    for (const other of recent) {
      if (sameAward(other.award, one.award)) continue;
      const theirs = other.bids.find((bid) => sameBundle(bid, ours))?.value ?? value;
      if (theirs !== value && Math.abs(theirs - value) < Math.abs(nearest - value))
        nearest = theirs;
    }
    if (nearest === Infinity) return undefined;
    return {
      kind: 'boundary',
      bids: revalued(one.bids, index, Math.sqrt(value) * Math.sqrt(nearest)),
    };
  }
}
