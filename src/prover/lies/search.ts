// Goes through every bidder, every choice of her rivals' sets, every d and every fall of the coins.
import type { Deviation } from '../../market/model/deviation.js';
import { canCatch } from '../../verifier/verifier.js';
import type { BidLists, List } from '../domain.js';
import { drawsIn, narrowed, setSizeIn, type Box } from '../draws.js';
import type { Cone } from '../geometry/space.js';
import { firstCut, type Forest, type Tree } from '../trees.js';
import { Monotonicity } from './monotonicity.js';
import { Outlooks, type ListChoice } from './outlooks.js';
import { Pairs, type Enforcement } from './pairs.js';

export interface SuspectedLies {
  /** Whether a lie pays on the reals. There may be no suspect, if no doubles were found for it. */
  readonly pays: boolean;
  readonly amongTruthful: readonly Deviation[];
  /** These need a rival whose declaration could not be her type. */
  readonly amongLiars: readonly Deviation[];
}

// A lie on the reals may not replay in doubles, so more than one is brought.
const ENOUGH_CONES = 12;

/** The part of the cone in which everybody's list is a true type. */
function allTruthful(
  domain: BidLists,
  cone: Cone,
  profile: List[],
  maxSetSize: number,
): Cone | undefined {
  if (profile.some(({ size }) => size > maxSetSize)) return undefined;
  return profile.reduce<Cone | undefined>(
    (left, list, bidder) => domain.truthful(left, bidder, list),
    cone,
  );
}

export class LieSearch {
  private readonly monotonicity: Monotonicity;
  private readonly pairs: Pairs;

  constructor(
    private readonly domain: BidLists,
    private readonly forest: Forest,
    private readonly enforcement: Enforcement,
    private readonly spend: (work: number) => void,
  ) {
    const { verifier } = enforcement;
    const outlooks = new Outlooks(domain);
    // A lie that pays on average pays on some coins, and `strong` catches all that the default does.
    // So monotonicity clears them all, unless an exposed lie can still be worth something.
    const isChecked = canCatch(verifier) && verifier.inspect === 1 && !verifier.tolerance;
    this.monotonicity = new Monotonicity(domain, outlooks, isChecked, spend);
    this.pairs = new Pairs(domain, outlooks, enforcement, spend);
  }

  /** Over the rivals' profiles in [from, to). The domain may differ from the first in what only the rule reads. */
  search(
    domain: BidLists,
    treeOf: (profile: number) => Tree,
    from: number,
    to: number,
  ): SuspectedLies {
    const found = { pays: false, amongTruthful: [] as Deviation[], amongLiars: [] as Deviation[] };
    const cones = { amongTruthful: 0, amongLiars: 0 };
    for (const [rivals, whole] of this.choices(treeOf, from, to)) {
      for (const [choice, box] of this.doubts(whole)) {
        const { bidder, maxSetSize } = choice;
        if (rivals.some(({ publicSize }) => publicSize > maxSetSize)) continue;
        for (const { truth, lie, cone } of this.pairs.gains(choice)) {
          found.pays = true;
          const profile = rivals.toSpliced(bidder, 0, truth);
          const honest = allTruthful(domain, cone, profile, maxSetSize);
          const among = honest ? 'amongTruthful' : 'amongLiars';
          if (cones[among]++ >= ENOUGH_CONES) continue;
          for (const point of domain.pointsIn(honest ?? cone, [...profile, lie])) {
            const market = domain.marketAt(profile, point, maxSetSize);
            const members = [{ bidder, lie: domain.bids(lie, profile.length, point) }];
            found[among].push({ market, members, draws: drawsIn(box) });
          }
          if (cones.amongTruthful === ENOUGH_CONES) return found;
        }
      }
    }
    return found;
  }

  private *choices(
    treeOf: (profile: number) => Tree,
    from: number,
    to: number,
  ): Generator<[List[], ListChoice]> {
    const { domain, forest } = this;
    const { bidders } = domain.setting;
    const maxSetSize = domain.largestSet;
    for (let code = from; code < to; code++) {
      const lists = domain.profile(code, bidders - 1);
      for (let bidder = 0, step = 1; bidder < bidders; bidder++, step *= domain.lists.length) {
        const rivals = lists.reduce<Cone | undefined>(
          (cone, list, at) => domain.declared(cone, at < bidder ? at : at + 1, list),
          domain.start,
        );
        if (!rivals) continue;
        // The number of the profile in which her list, put among theirs, is the first.
        const base = (code % step) + (code - (code % step)) * domain.lists.length;
        for (const menu of domain.menus) {
          const trees = menu.map(({ index }) => forest.seenBy(bidder, treeOf(base + index * step)));
          yield [lists, { bidder, menu, trees, rivals, maxSetSize }];
        }
      }
    }
  }

  /** The cases that monotonicity cannot clear. Under `expectation` their coins are left open. */
  private doubts(choice: ListChoice, box?: Box): [ListChoice, Box | undefined][] {
    this.spend(1 + (choice.trees.length >> 3));
    const cut = firstCut(choice.trees);
    // Theorem 2 is about bidders who win one bid.
    if (!cut)
      return !this.domain.setting.wants && this.monotonicity.holds(choice) ? [] : [[choice, box]];
    const doubts = [true, false].flatMap((isBelow) => {
      const half = narrowed(box, cut, isBelow);
      const trees = choice.trees.map((tree) => this.forest.given(cut, isBelow, tree));
      const maxSetSize = setSizeIn(half, this.domain.largestSet);
      return this.doubts({ ...choice, trees, maxSetSize }, half);
    });
    const isAveraged = this.enforcement.notion === 'expectation' && cut.label !== null;
    return isAveraged && doubts.length > 0 ? [[choice, box]] : doubts;
  }
}
