// All the markets of one setting. Which sets a bidder names is a finite choice, so it is enumerated;
// what she offers for them is a variable.
import { bidderNamesFor, goodNamesFor } from '../kinds/generation/domain.js';
import { powerOfTwoAbove, type Market } from '../market/model/auction.js';
import { range, sum, worth, type Bids, type Bundle } from '../market/model/bids.js';
import { bundleSize, valued } from '../market/model/bundles.js';
import { publicSets } from '../market/model/declarations.js';
import { breachOf } from '../market/model/form.js';
import type { Constraint } from './geometry/faces.js';
import { ATTEMPTS, pointIn, type Point } from './geometry/points.js';
import { ONE, type Cone, type Space, type LinearTerm } from './geometry/space.js';
import { arrangements, placesOf, setsIn, stepsOf, type PublicSetting } from './setting.js';

/** A declaration without its values. */
export interface List {
  readonly index: number;
  /** Best first, as indices into the domain's sets. */
  readonly sets: readonly number[];
  /** Of each set in a ranking: 0, 1, 2, … unless some tie. On a scale, how far below the top. */
  readonly places: readonly number[];
  /** If not, no values make it a declaration. */
  readonly fitsForm: boolean;
  /** Her public sets, if any. */
  readonly known?: readonly number[];
  /** Lists of one shape put the same conditions on their values. */
  readonly shape: number;
  /** The least d with which it can be declared, and the least with which it can be a true type. */
  readonly publicSize: number;
  readonly size: number;
}

/** The variable for μ. */
export const BOUND = 1;

/** One slot of variables for each bidder, and a last one for a lie. */
export const dimensionsOf = ({ bidders, maxBids }: PublicSetting): number =>
  2 + (bidders + 1) * maxBids;

export class BidLists {
  readonly sets: readonly Bundle[];
  readonly lists: List[] = [];
  /** The lists between which one bidder can choose: all of them, unless her sets are public. */
  readonly menus: readonly (readonly List[])[];
  /** d lies between these. It is fixed where bidders name single goods. */
  readonly smallestSet: number;
  readonly largestSet: number;
  readonly start: Cone;
  /** By shape and bidder: those of a declaration, then those of a true type. */
  private readonly conditions: (readonly Constraint[] | undefined)[] = [];
  private readonly names: Pick<Market, 'goodNames' | 'bidderNames'>;

  constructor(
    readonly setting: PublicSetting,
    readonly space: Space,
  ) {
    const { supply, scores, maxBids, bidders, values, wants } = setting;
    this.sets = setsIn(setting);
    const all = arrangements(range(this.sets.length), maxBids);
    const shapes = new Map<string, number>();
    const menuOf = (choices: number[][], known?: number[]): List[] =>
      choices.flatMap((sets) =>
        placesOf(sets, setting).map((places) => this.add(shapes, sets, places, known)),
      );
    this.menus = setting.known
      ? all.map((known) => menuOf(arrangements(known, maxBids), known))
      : [menuOf(all)];
    this.smallestSet = Math.max(1, ...(wants ?? []));
    this.largestSet = Math.max(this.smallestSet, bundleSize(this.sets.at(-1)!));
    this.names = { goodNames: goodNamesFor(supply.length), bidderNames: bidderNamesFor(bidders) };
    const bound = scores
      ? this.fixed(BOUND, powerOfTwoAbove(sum(scores.slice(0, this.smallestSet))))
      : values
        ? [
            this.atLeast([ONE, 2 * this.smallestSet * values[1]], [BOUND, -1]),
            this.atLeast([BOUND, 1], [ONE, -values[0]]),
          ]
        : [];
    this.start = space.meet(space.whole, bound)!;
  }

  variable(slot: number, rank: number): number {
    return 2 + slot * this.setting.maxBids + rank;
  }

  variablesOf(profile: readonly List[]): number[] {
    return profile.flatMap(({ sets }, slot) => sets.map((_, rank) => this.variable(slot, rank)));
  }

  /** The first bidder's list is the lowest digit. */
  profile(code: number, bidders = this.setting.bidders): List[] {
    const profile: List[] = [];
    for (const { lists } = this; profile.length < bidders; code = Math.floor(code / lists.length)) {
      profile.push(lists[code % lists.length]!);
    }
    return profile;
  }

  contains(outer: number, inner: number): boolean {
    const { goods, units } = this.sets[outer]!;
    return worth([valued(this.sets[inner]!, 1)], goods, units) > 0;
  }

  /** The part of the cone in which the list's values are in best-first order, and keep to the form. */
  declared(cone: Cone | undefined, bidder: number, list: List): Cone | undefined {
    const at = 2 * (list.shape * this.setting.bidders + bidder);
    return this.space.meet(cone, (this.conditions[at] ??= this.order(bidder, list)));
  }

  /** Of that, the part in which it is also a true type: monotone, and within μ. */
  truthful(cone: Cone | undefined, bidder: number, list: List): Cone | undefined {
    const at = 2 * (list.shape * this.setting.bidders + bidder) + 1;
    return this.space.meet(cone, (this.conditions[at] ??= this.monotony(bidder, list)));
  }

  bids(list: List, slot: number, point: Point): Bids {
    return list.sets.map((set, rank) => valued(this.sets[set]!, point[this.variable(slot, rank)]!));
  }

  market(
    profile: readonly List[],
    bids: readonly Bids[],
    valueBound: number,
    maxSetSize: number,
  ): Market {
    const { supply, maxBids, scores, known, priorities, quantities, wants, form } = this.setting;
    const { goodNames, bidderNames } = this.names;
    // It is made for every profile, and a spread here would cost a proof a tenth of its time.
    const market = {
      supply,
      bids,
      maxSetSize,
      maxBids,
      valueBound,
      goodNames,
      bidderNames,
      priorities,
      quantities,
      wants,
      scores,
      form,
    };
    if (!known) return market;
    const sets = profile.map((list) => list.known!.map((set) => this.sets[set]!));
    return { ...market, ...publicSets(sets, quantities) };
  }

  marketAt(profile: readonly List[], point: Point, maxSetSize: number): Market {
    const bids = profile.map((list, bidder) => this.bids(list, bidder, point));
    return this.market(profile, bids, point[BOUND]!, maxSetSize);
  }

  /** Round values for the lists in these slots, the shortest first. μ is the usual power of two, where it can be. */
  pointsIn(cone: Cone, slots: readonly List[]): Point[] {
    const variables = [...this.variablesOf(slots), BOUND];
    const usualBound = (variable: number, fixed: Point): number | undefined =>
      variable === BOUND
        ? powerOfTwoAbove(Math.max(...fixed.slice(0, -this.setting.maxBids)))
        : undefined;
    const points = new Map<string, Point>();
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const point = pointIn(this.space, cone, variables, attempt, usualBound);
      if (point) points.set(point.join(), point);
    }
    return [...points].sort(([a], [b]) => a.length - b.length).map(([, point]) => point);
  }

  private add(
    shapes: Map<string, number>,
    sets: number[],
    places: number[],
    known?: number[],
  ): List {
    const steps = stepsOf(this.setting);
    const bids = sets.map((set, at) => valued(this.sets[set]!, steps?.[places[at]!] ?? 0));
    const fitsForm = !breachOf(this.setting.form ?? {}, bids);
    const pattern = sets
      .map((a, at) => [
        fitsForm,
        a < sets[at + 1]!,
        places[at],
        sets.map((b) => this.contains(a, b)),
      ])
      .join(';');
    if (!shapes.has(pattern)) shapes.set(pattern, shapes.size);
    // A true type values every public set that holds one of hers.
    const isClosed = (known ?? []).every(
      (set) => sets.includes(set) || !sets.some((own) => this.contains(set, own)),
    );
    const largest = (among: number[] = []): number =>
      Math.max(1, ...among.map((set) => bundleSize(this.sets[set]!)));
    const [publicSize, size] = [largest(known), isClosed ? largest(known ?? sets) : Infinity];
    const [index, shape] = [this.lists.length, shapes.get(pattern)!];
    const list = { index, sets, places, fitsForm, known, shape, publicSize, size };
    this.lists.push(list);
    return list;
  }

  private order(bidder: number, { sets, places, fitsForm }: List): Constraint[] {
    if (!fitsForm) return [this.atLeast([ONE, -1])];
    const [{ values, form }, steps] = [this.setting, stepsOf(this.setting)];
    const variables = sets.map((_, rank) => this.variable(bidder, rank));
    if (steps) return variables.flatMap((value, rank) => this.fixed(value, steps[places[rank]!]!));
    const spent = variables.map((value): LinearTerm => [value, -1]);
    const withinPoints = form?.points ? [this.atLeast([ONE, form.points], ...spent)] : [];
    const inOrder = sets.flatMap((set, rank) => {
      const value = variables[rank]!;
      const bounds = values
        ? [this.atLeast([value, 1], [ONE, -values[0]]), this.atLeast([value, -1], [ONE, values[1]])]
        : [];
      if (rank === 0) return bounds;
      return [
        ...bounds,
        this.space.constraint(this.space.form([value - 1, 1], [value, -1]), sets[rank - 1]! > set),
      ];
    });
    return [...inOrder, ...withinPoints];
  }

  private monotony(bidder: number, { sets }: List): Constraint[] {
    return sets.flatMap((outer, rank) => {
      const value = this.variable(bidder, rank);
      const inner = range(rank).filter((other) => this.contains(outer, sets[other]!));
      const raised = inner.map((other) =>
        this.atLeast([value, 1], [this.variable(bidder, other), -1]),
      );
      const best = range(Math.min(sets.length, this.setting.wants?.[bidder] ?? 1));
      return rank > 0
        ? raised
        : [this.atLeast([BOUND, 1], ...best.map((at): LinearTerm => [value + at, -1]))];
    });
  }

  private fixed(variable: number, value: number): Constraint[] {
    return [this.atLeast([variable, 1], [ONE, -value]), this.atLeast([variable, -1], [ONE, value])];
  }

  /** The sum is at least zero. */
  private atLeast(...terms: readonly LinearTerm[]): Constraint {
    return this.space.constraint(this.space.form(...terms), false);
  }
}
