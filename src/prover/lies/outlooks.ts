// What one list can bring one bidder against given lists of her rivals. The same few outlooks recur
// under millions of profiles, so they are made once, and what is learnt about them is kept.
import type { BidLists, List } from '../domain.js';
import type { Cone } from '../geometry/space.js';
import { TripleMemo } from '../geometry/memos.js';
import { lotteriesOf, type ConeChances } from '../lotteries.js';
import type { Tree } from '../trees.js';

export interface Outlook {
  readonly id: number;
  readonly lotteries: readonly ConeChances[];
}

/** One bidder's choice. Her rivals' lists are fixed, but not their values. */
export interface ListChoice {
  readonly bidder: number;
  readonly menu: readonly List[];
  /** For each list of the menu, as she sees it. */
  readonly trees: readonly Tree[];
  /** Where the rivals' lists are in order. */
  readonly rivals: Cone;
  readonly maxSetSize: number;
}

export class Outlooks {
  private readonly all: Outlook[] = [];
  private readonly known = new TripleMemo();

  constructor(private readonly domain: BidLists) {}

  /** Of the list at that place in the menu. */
  of({ bidder, menu, trees, rivals }: ListChoice, at: number): Outlook {
    const { domain } = this;
    const list = menu[at]!;
    const tree = trees[at]!;
    const own = list.shape * domain.setting.bidders + bidder;
    let id = this.known.get(tree.id, rivals.id, own);
    if (id < 0) {
      const root = domain.declared(rivals, bidder, list);
      id = this.known.set(tree.id, rivals.id, own, this.all.length);
      this.all.push({ id, lotteries: root ? lotteriesOf(domain, tree, root) : [] });
    }
    return this.all[id]!;
  }
}
