// Runs the rule on every path of a choice of sets. Each is run once, never as truth × lie.
import type { Coins } from '../market/chance/coins.js';
import type { Allocator } from '../market/model/allocator.js';
import { auctionWith, type Auction, type Awards } from '../market/model/auction.js';
import { range, type Bids } from '../market/model/bids.js';
import { Stock } from '../market/model/stock.js';
import { BOUND, type BidLists, type List } from './domain.js';
import { drawsIn, setSizeIn } from './draws.js';
import { pointIn, type Point } from './geometry/points.js';
import type { Cone } from './geometry/space.js';
import { Realm } from './realm/realm.js';
import { stepsOf } from './setting.js';
import { Algebra } from './symbolic/algebra.js';
import { Numbers } from './symbolic/numbers.js';
import { Path } from './symbolic/path.js';
import { Unknown } from './symbolic/unknown.js';
import type { Forest, Tree } from './trees.js';
import { Undecided } from './undecided.js';

/** A rule whose code is followed, or, for rankings alone, one that is only called. */
export type Subject = Realm | Allocator;

const MOST_PICKS = 100_000;
const NO_UNIFORM = 'coins.uniform has endless cases; draw with coins.flip or coins.pick';

/** Where the rule expects a number. */
const asNumber = ({ unknown }: { unknown: Unknown }): number => unknown as unknown as number;

/** Takes her bid of that rank from the stock, if she made one and it fits. */
function take(stock: Stock, bids: Bids, rank: unknown): boolean {
  const bid = typeof rank === 'number' ? bids[rank] : undefined;
  if (!bid || !stock.fits(bid)) return false;
  stock.take(bid);
  return true;
}

/** A rule's answer as a leaf holds it, or undefined if it is no allocation within the supply. */
function awardsIn({ bids, supply, wants }: Auction, answer: unknown): Awards | undefined {
  if (!Array.isArray(answer) || answer.length !== bids.length) return undefined;
  const stock = new Stock({ supply });
  const awards: (number | null)[] = [];
  for (let bidder = 0; bidder < bids.length; bidder++) {
    const given: unknown = answer[bidder];
    if (!wants) {
      if (given !== null && !take(stock, bids[bidder]!, given)) return undefined;
      awards.push(given as number | null);
      continue;
    }
    if (!Array.isArray(given) || given.length > wants[bidder]!) return undefined;
    let bits = 0;
    for (const rank of given as number[]) {
      if (!take(stock, bids[bidder]!, rank) || bits & (1 << rank)) return undefined;
      bits |= 1 << rank;
    }
    awards.push(bits || null);
  }
  return awards;
}

export class Explorer {
  readonly numbers: Numbers;
  paths = 0;
  private readonly path: Path;
  private readonly values: readonly number[];
  /** Stands for d until the rule is seen to use it, which most rules never do. */
  private readonly hiddenSetSize: number;
  private usesSetSize = false;
  /** Kept, since a rule that is only called could catch it when it is thrown. */
  private obstacle: Undecided | undefined;
  private askedForUniform = false;

  constructor(
    private readonly subject: Subject,
    private readonly forest: Forest,
    private readonly spend: (work: number) => void,
  ) {
    const runner = subject instanceof Realm ? subject : { place: () => ({}), giveUp: this.giveUp };
    const algebra = new Algebra(forest.space, runner);
    this.path = new Path(forest, this.giveUp);
    this.numbers = new Numbers(algebra, this.path, runner);
    this.values = range(forest.space.dimensions).map((at) => asNumber(algebra.variable(at)));
    this.hiddenSetSize = asNumber(algebra.veiled(algebra.variable(BOUND), 'hidden'));
  }

  /** The trees of the profiles in [from, to). */
  explore(domain: BidLists, from: number, to: number): Tree[] {
    if (this.subject instanceof Realm)
      Object.assign(this.subject.host, { numbers: this.numbers, path: this.path });
    const { bidders, scores } = domain.setting;
    const steps = stepsOf(domain.setting);
    const point = scores ? this.pointOf(domain, domain.start, [])! : this.values;
    const bids = range(bidders).map((bidder) =>
      domain.lists.map((list) =>
        domain
          .bids(list, bidder, point)
          .map((bid, rank) => (steps ? { ...bid, value: steps[list.places[rank]!]! } : bid)),
      ),
    );
    const trees: Tree[] = [];
    for (let code = from; code < to; code++) {
      const profile = domain.profile(code);
      const declared = profile.map((list, bidder) => bids[bidder]![list.index]!);
      trees.push(this.treeOf(domain, profile, declared, point[BOUND]!));
    }
    return trees;
  }

  private treeOf(domain: BidLists, profile: List[], bids: Bids[], bound: number): Tree {
    let root: Cone | undefined = domain.start;
    for (let bidder = 0; bidder < profile.length; bidder++)
      root = domain.declared(root, bidder, profile[bidder]!);
    const largest = domain.largestSet;
    const isFixed = largest === domain.smallestSet;
    const isHidden = !isFixed && !this.usesSetSize;
    const auction = domain.market(profile, bids, bound, isHidden ? this.hiddenSetSize : largest);
    // No values put such a list in order, so nothing will ever ask for its tree.
    if (!root) return this.forest.leaf(profile.map(() => null));
    try {
      return this.path.explore(root, () => {
        if (isHidden || isFixed) return this.run(auction);
        let size = 1;
        while (size < largest && !this.path.isBelow(null, size + 1)) size++;
        return this.run(domain.market(profile, bids, bound, size));
      });
    } catch (thrown) {
      const error = this.obstacle ?? thrown;
      if (error instanceof Undecided && error.obstacle === 'unfollowed' && isHidden) {
        this.usesSetSize = true;
        return this.treeOf(domain, profile, bids, bound);
      }
      if (error instanceof Undecided && error.obstacle !== 'stopped')
        error.example = this.example(domain, profile);
      throw error;
    }
  }

  private run(market: Auction): Tree {
    const { subject } = this;
    const auction = auctionWith(market, market.bids);
    this.paths++;
    this.spend(1);
    const answer =
      subject instanceof Realm
        ? subject.allocate(auction, this.coins)
        : subject[auction.wants ? 'allocateSeveral' : 'allocate']!(auction, this.coins);
    if (this.obstacle) throw this.obstacle;
    if (this.askedForUniform) this.giveUp(NO_UNIFORM);
    const awards = awardsIn(auction, answer);
    return awards
      ? this.forest.leaf(awards)
      : this.giveUp(
          'its answer is not an allocation within the supply, made of plain indices; return an index or null for each bidder',
        );
  }

  private readonly giveUp = (why: string): never => {
    if (this.subject instanceof Realm) return this.subject.giveUp(why);
    throw (this.obstacle ??= new Undecided({ why }));
  };

  private readonly coins: Coins = {
    flip: (label, chance) => {
      if (Unknown.is(chance))
        this.giveUp('a coin’s chance depends on a value; give it a fixed chance');
      if (typeof label !== 'string' || typeof chance !== 'number' || !(chance >= 0 && chance <= 1))
        this.giveUp('it misuses coins.flip; give it a plain label and a chance from 0 to 1');
      return chance === 1 || (chance > 0 && this.path.isBelow(label, chance));
    },
    pick: (label, count) => {
      const isCount = Number.isInteger(count) && count >= 1 && count <= MOST_PICKS;
      if (typeof label !== 'string' || !isCount) {
        this.giveUp(
          `coins.pick is followed for a plain count from 1 to ${MOST_PICKS}; pick among fewer`,
        );
      }
      let [low, high] = [0, count];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (this.path.isBelow(label, middle / count)) high = middle;
        else low = middle;
      }
      return low;
    },
    uniform: (label) => {
      if (this.subject instanceof Realm) this.giveUp(NO_UNIFORM);
      // The guard asks too, to report the draws on which a rule failed.
      this.askedForUniform = true;
      return new Map(drawsIn(this.path.box())).get(label) ?? 0.5;
    },
  };

  private example(domain: BidLists, profile: List[]): Undecided['example'] {
    const point = this.pointOf(domain, this.path.cone, profile);
    if (!point) return undefined;
    const box = this.path.box();
    const auction = domain.marketAt(profile, point, setSizeIn(box, domain.largestSet));
    return { auction, draws: drawsIn(box) };
  }

  private pointOf(domain: BidLists, cone: Cone, profile: List[]): Point | undefined {
    return pointIn(domain.space, cone, [...domain.variablesOf(profile), BOUND], 0);
  }
}
