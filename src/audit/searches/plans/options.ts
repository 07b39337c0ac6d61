// What she might declare in each round, and the plans that anybody would think of.
import type { Lie, LieKind } from '../../../kinds/lies/catalogue.js';
import { scaling } from '../../../kinds/lies/edits.js';
import { legalise, liarViewOf } from '../../../kinds/registry.js';
import type { Random } from '../../../market/chance/random.js';
import { honestOf } from '../../../market/model/auction.js';
import { range, type Bids } from '../../../market/model/bids.js';
import { declarationSpaceOf } from '../../../market/model/declarations.js';
import { scaled } from '../../../market/model/edits.js';
import { isNew } from '../../../market/model/lists.js';
import type { VerifierSettings } from '../../../market/scenario/scenario.js';
import { hashBids } from '../../lies/hash.js';
import { likeliestLies } from '../../lies/likeliest.js';
import type { Horizon } from './planned-run.js';

const MOST_LIKELY = 400;
const NEGLIGIBLE = 1e-3;

/** A declaration for one round. Without a kind, it is the truth. */
export interface Option {
  readonly id: number;
  readonly bids: Bids;
  readonly kind?: LieKind;
}

export type DraftPlan = readonly Option[];

/** At most so many of the items, from the first to the last. */
function spread<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return range(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]!);
}

/** One round's options. The same declaration is always the same object. */
class Menu {
  readonly truth: Option;
  readonly nothing: Option;
  /** Those two, and her likeliest lies. */
  readonly usual: readonly Option[];
  private likely: Option[] | undefined;
  private readonly known = new Map<number, Option>();

  constructor(
    private readonly horizon: Horizon,
    private readonly at: number,
    verifier: VerifierSettings,
    private readonly admits: (bids: Bids, at: number) => boolean,
  ) {
    const { bidder, types } = horizon;
    const market = horizon.marketIn(at);
    const type = market.bids[bidder]!;
    this.truth = { id: 0, bids: type };
    for (const honest of [type, honestOf(market, bidder)])
      this.known.set(hashBids(honest), this.truth);
    this.nothing = this.optionFor({ kind: 'hide', bids: [] });
    // Asking for what she will want later may hold her place.
    const later = types[(at + 1) % types.length]![bidder]!;
    const lies: Lie[] = [
      ...likeliestLies(market, bidder, horizon.valuationIn(at), null, verifier),
      { kind: 'underbid', bids: scaled(type, NEGLIGIBLE) },
      { kind: 'decoy', bids: type.length > 0 ? type : scaled(later, NEGLIGIBLE) },
    ];
    this.usual = [
      ...new Set([this.truth, this.nothing, ...lies.map((lie) => this.optionFor(lie))]),
    ];
  }

  /** What she may not declare gives the truth. */
  optionFor({ kind, bids: draft }: Lie): Option {
    if (draft === this.truth.bids) return this.truth;
    const { known, horizon } = this;
    const bids = legalise(draft, declarationSpaceOf(horizon.market, horizon.bidder));
    const key = hashBids(bids);
    if (!known.has(key))
      known.set(key, this.admits(bids, this.at) ? { id: known.size, bids, kind } : this.truth);
    return known.get(key)!;
  }

  /** So many more, from the catalogue of the market's kind. */
  drawn(count: number, random: Random): Option[] {
    if (count === 0) return [];
    const view = liarViewOf(this.horizon.marketIn(this.at), this.horizon.bidder);
    const { truth } = this;
    if (!this.likely) {
      const options = new Set<Option>();
      let left = MOST_LIKELY;
      for (const lie of view.lies.likely(truth.bids, view)) {
        options.add(this.optionFor(lie));
        if (--left === 0) break;
      }
      this.likely = [...options].filter((option) => !this.usual.includes(option));
    }
    const chosen = random.shuffled(this.likely).slice(0, Math.ceil(0.75 * count));
    while (chosen.length < count) {
      const { bids } = random.pick([...this.usual, ...chosen]);
      const from =
        bids.length > 0
          ? bids
          : [{ goods: [random.below(view.space.goodCount)], value: NEGLIGIBLE * view.valueBound }];
      const start = legalise(from, view.space);
      const edit = random.pick(view.lies.edits);
      chosen.push(
        this.optionFor(
          start.length > 0 && bids.length > 0
            ? edit(start, random.below(start.length), view, random)
            : { kind: 'decoy', bids: start },
        ),
      );
    }
    return chosen;
  }
}

export class Options {
  private readonly menus: Menu[] = [];

  constructor(
    private readonly horizon: Horizon,
    private readonly verifier: VerifierSettings,
    private readonly admits: (bids: Bids, at: number) => boolean = () => true,
  ) {}

  in(at: number): Menu {
    const { horizon, verifier, admits } = this;
    return (this.menus[at % horizon.types.length] ??= new Menu(horizon, at, verifier, admits));
  }

  draftOf(choose: (menu: Menu, at: number) => Option | undefined | false): DraftPlan {
    return range(this.horizon.length).map((at) => choose(this.in(at), at) || this.in(at).truth);
  }

  /** All different, none of them the truth, and no more in a long run than in one of a few rounds. */
  likeliest(): DraftPlan[] {
    const rounds = range(this.horizon.length);
    const stakes = rounds.map((at) => this.horizon.valuationIn(at).ceiling);
    const levels = [...new Set(stakes)].sort((a, b) => a - b).slice(1);
    const some = spread(rounds, 6);
    const drafts = [
      // She saves up for the rounds that matter.
      ...spread(levels, 6).map((level) =>
        this.draftOf(({ nothing }, at) => stakes[at]! < level && nothing),
      ),
      ...some.map((round) => this.draftOf(({ nothing }, at) => at === round && nothing)),
      ...some
        .slice(0, -1)
        .map((round) => this.draftOf(({ nothing }, at) => at <= round && nothing)),
      ...[0.5, 2].map((factor) =>
        this.draftOf((menu) => menu.optionFor(scaling(menu.truth.bids, factor))),
      ),
      ...spread(rounds, 3).flatMap((round) =>
        this.in(round).usual.map((option) => this.draftOf((_, at) => at === round && option)),
      ),
    ];
    const seen = new Set([keyOf(this.draftOf(() => false))]);
    return drafts.filter((draft) => isNew(seen, keyOf(draft)));
  }
}

export function keyOf(draft: DraftPlan): string {
  return draft.map(({ id }) => id || '').join();
}
