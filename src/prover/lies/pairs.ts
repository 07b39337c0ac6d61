// Whether a lie pays, straight from the definition: one truth and one lie side by side, under any
// verifier and either notion. It is slow, so it is asked only where monotonicity fails.
import type { Notion, VerifierSettings } from '../../market/scenario/scenario.js';
import { costOfBan } from '../../verifier/ban.js';
import { canCatch, expelsSurely } from '../../verifier/verifier.js';
import type { BidLists, List } from '../domain.js';
import type { Constraint } from '../geometry/faces.js';
import { ONE, type Cone, type LinearTerm } from '../geometry/space.js';
import { TripleMemo } from '../geometry/memos.js';
import { AT_MOST_ZERO, POSITIVE } from '../geometry/vectors.js';
import type { ConeChances } from '../lotteries.js';
import type { ListChoice, Outlooks } from './outlooks.js';

export interface Enforcement {
  readonly verifier: VerifierSettings;
  readonly notion: Notion;
}

/** Where a lie pays. The lie's values have the last slot of variables. */
export interface Gain {
  readonly truth: List;
  readonly lie: List;
  readonly cone: Cone;
}

/** One bid of a lie. */
interface Offer {
  readonly value: number;
  /** The variable of the best true bid inside its set, if there is one. */
  readonly worth: number | undefined;
  readonly chance: number;
}

// Just under the 10⁻⁹ by which an expected gain must show, to allow for rounding in the chances.
const TOLERANCE = 2 ** -30;

export class Pairs {
  /** The truths and lies that were found not to pay, by their outlooks and how their sets nest. */
  private readonly cleared = new TripleMemo();
  private readonly moved = new Map<number, readonly Constraint[]>();

  constructor(
    private readonly domain: BidLists,
    private readonly outlooks: Outlooks,
    private readonly enforcement: Enforcement,
    private readonly spend: (work: number) => void,
  ) {}

  *gains(choice: ListChoice): Generator<Gain> {
    const { domain } = this;
    const { menu, bidder } = choice;
    for (const [at, truth] of menu.entries()) {
      if (truth.size > choice.maxSetSize) continue;
      const honest = this.outlooks.of(choice, at);
      for (const [other, lie] of menu.entries()) {
        // A lie is a strict ranking.
        if (domain.setting.scores && lie.places.some((place, at) => place < at)) continue;
        const lying = this.outlooks.of(choice, other);
        // The truth is best first, so the first of her sets inside another gives its worth.
        const ranks = lie.sets.map((set) =>
          truth.sets.findIndex((own) => domain.contains(set, own)),
        );
        const code = ranks.reduce((sum, rank) => sum * (domain.setting.maxBids + 1) + rank + 1, 0);
        if (code === 0 || this.cleared.get(honest.id, lying.id, code) > 0) continue;
        let isClear = true;
        for (const { cone, chances } of honest.lotteries) {
          const type = domain.truthful(cone, bidder, truth);
          if (!type) continue;
          const loss = chances.flatMap((chance, value): LinearTerm[] =>
            chance > 0 ? [[value, -chance]] : [],
          );
          for (const lottery of lying.lotteries) {
            this.spend(1);
            for (const paying of this.paying(type, loss, bidder, ranks, lottery)) {
              isClear = false;
              yield { truth, lie, cone: paying };
            }
          }
        }
        if (isClear) this.cleared.set(honest.id, lying.id, code, 1);
      }
    }
  }

  /** Where a lie with this lottery beats the truth, whose expected worth is minus `loss`. */
  private *paying(
    type: Cone,
    loss: LinearTerm[],
    bidder: number,
    ranks: number[],
    lottery: ConeChances,
  ): Generator<Cone> {
    const { domain } = this;
    const { space } = domain;
    const { verifier } = this.enforcement;
    const offers = ranks.map((rank, at) => ({
      value: domain.variable(domain.setting.bidders, at),
      worth: rank < 0 ? undefined : domain.variable(bidder, rank),
      chance: lottery.chances[domain.variable(bidder, at)]!,
    }));
    const gain = (cone: Cone, exposed: readonly Offer[]): Cone | undefined =>
      space.restrict(cone, space.form(...loss, ...this.utility(offers, exposed, loss)), POSITIVE);
    if (!offers.some(({ worth, chance }) => worth && chance > 0)) return;
    // Being caught never helps, so this is where she could gain at all.
    const hopeful = space.meet(gain(type, []), this.asLie(lottery.cone, bidder));
    // With a patience of 1, a ban for ever outweighs any gain, unless the truth gives her nothing.
    const isDeterred = expelsSurely(verifier) || costOfBan(verifier, loss.length) === Infinity;
    let cases = hopeful ? [{ cone: hopeful, exposed: [] as Offer[] }] : [];
    for (const offer of offers) {
      if (!canCatch(verifier) || (offer.chance === 0 && verifier.mode !== 'strong')) continue;
      const excess = offer.worth
        ? space.form([offer.value, 1], [offer.worth, -1 - (verifier.tolerance ?? 0)])
        : space.form([offer.value, 1]);
      cases = cases.flatMap(({ cone, exposed }) => {
        const safe = space.restrict(cone, excess, AT_MOST_ZERO);
        const risky = isDeterred ? undefined : space.restrict(cone, excess, POSITIVE);
        return [
          ...(safe ? [{ cone: safe, exposed }] : []),
          ...(risky ? [{ cone: risky, exposed: [...exposed, offer] }] : []),
        ];
      });
    }
    for (const { cone, exposed } of cases) {
      const paying = exposed.length > 0 ? gain(cone, exposed) : cone;
      if (paying) yield paying;
    }
  }

  /** What the lie brings her on average, if just the `exposed` offers are overstated. */
  private utility(
    offers: readonly Offer[],
    exposed: readonly Offer[],
    loss: readonly LinearTerm[],
  ): LinearTerm[] {
    const { verifier, notion } = this.enforcement;
    const { inspect, fine, mode } = verifier;
    const isAlwaysExposed = mode === 'strong' && exposed.length > 0;
    const risk = isAlwaysExposed ? 1 : exposed.reduce((sum, { chance }) => sum + chance, 0);
    const rounds = risk > 0 ? costOfBan(verifier, 1) : 0;
    const penalty: LinearTerm[] = [
      [ONE, -fine],
      ...loss.map(([value, weight]): LinearTerm => [value, weight * rounds]),
    ];
    const terms = penalty.map(([variable, weight]): LinearTerm => [
      variable,
      risk * inspect * weight,
    ]);
    for (const offer of offers) {
      const kept = isAlwaysExposed || exposed.includes(offer) ? 1 - inspect : 1;
      if (offer.worth) terms.push([offer.worth, offer.chance * kept]);
    }
    return notion === 'universal'
      ? terms
      : terms.map(([variable, weight]) => [variable, weight * (1 - TOLERANCE)]);
  }

  /** The cone's conditions, with her values in the lie's slot. */
  private asLie(cone: Cone, bidder: number): readonly Constraint[] {
    const { domain } = this;
    const { bidders, maxBids } = domain.setting;
    const [own, last] = [domain.variable(bidder, 0), domain.variable(bidders, 0)];
    const key = cone.id * bidders + bidder;
    if (!this.moved.has(key)) {
      const constraints = cone.constraints.map(({ form: { exact }, strict }) => {
        const swapped = exact.slice(0, last).toSpliced(own, maxBids, ...exact.slice(last));
        return domain.space.constraint(
          domain.space.vector([...swapped, ...exact.slice(own, own + maxBids)]),
          strict,
        );
      });
      this.moved.set(key, constraints);
    }
    return this.moved.get(key)!;
  }
}
