// Reads a certificate's trees as cases: where the values and coins lie, and what one bidder wins there.
import { range } from '../../market/model/bids.js';
import { Rejected, type CertifiedSetting, type CertificateTerms } from './certificate.js';
import type { Inequality, Systems } from './systems.js';

/** For each coin, and for d under the label null, an interval [low, high). */
export type Box = ReadonlyMap<string | null, readonly [number, number]>;

export interface Case {
  readonly rows: readonly Inequality[];
  readonly box: Box;
  /** Of each of her bids. */
  readonly chances: readonly number[];
}

type Question =
  | Readonly<Record<'negative' | 'positive' | 'atMostZero' | 'atLeastZero', Inequality>>
  | { readonly label: string | null; readonly cut: number };

/** A tree, cut down to the questions that matter to one bidder. */
export interface BidderTree {
  readonly id: number;
  readonly award?: number | null;
  readonly question?: Question;
  readonly branches: readonly (BidderTree | undefined)[];
}

export class Cases {
  private readonly views = new Map<string, BidderTree>();

  /** Under `expectation` the coins are summed over, and only d stays in a box. */
  constructor(
    private readonly systems: Systems,
    private readonly maxBids: number,
    private readonly terms: CertificateTerms,
  ) {}

  /** For each node of the diagram. Without a bidder, nothing is cut. */
  viewsOf({ questions, nodes }: CertifiedSetting['diagram'], bidder?: number): BidderTree[] {
    const texts = questions.map((question) => JSON.stringify(question));
    const views: BidderTree[] = [];
    for (const node of nodes) {
      if ('awards' in node) {
        const award = bidder === undefined ? null : node.awards[bidder];
        if (award === undefined) throw new Rejected('a leaf lacks an award');
        views.push(this.view(`${award}`, () => ({ award, branches: [] })));
        continue;
      }
      const question = questions[node[0]!];
      const branches = node.slice(1).map((at) => views[at]);
      const present = branches.filter((branch) => branch !== undefined);
      if (!question || present.length === 0) throw new Rejected('a node leads nowhere');
      const isIdle = bidder !== undefined && present.every((branch) => branch === present[0]);
      const key = `${texts[node[0]!]}${branches.map((branch) => branch?.id).join()}`;
      views.push(
        isIdle
          ? present[0]!
          : this.view(key, () => ({
              question: 'form' in question ? this.sidesOf(question.form) : question,
              branches,
            })),
      );
    }
    return views;
  }

  /** Rejects a tree that has no answer for some values or coins that `rows` and `box` allow. */
  of(view: BidderTree | undefined, rows: readonly Inequality[], box: Box = new Map()): Case[] {
    if (!this.systems.isSolvable(rows)) return [];
    if (!view) throw new Rejected('a tree lacks a branch that can occur');
    const { question, branches, award } = view;
    if (!question) {
      const won =
        typeof award !== 'number' ? 0 : this.terms.kind === 'courses' ? award : 2 ** award;
      if (won >= 2 ** this.maxBids) throw new Rejected('a leaf awards a bid that was not made');
      return [{ rows, box, chances: range(this.maxBids).map((rank) => (won >> rank) & 1) }];
    }
    if ('negative' in question) {
      // A tie shares the case of a neighbour that it leads to the same place as.
      const [below, at, above] = branches;
      const { negative, positive, atMostZero, atLeastZero } = question;
      const where = (branch: BidderTree | undefined, ...side: Inequality[]): Case[] =>
        this.of(branch, [...rows, ...side], box);
      if (at === below) return [...where(at, atMostZero), ...where(above, positive)];
      if (at === above) return [...where(below, negative), ...where(at, atLeastZero)];
      return [
        ...where(below, negative),
        ...where(at, atMostZero, atLeastZero),
        ...where(above, positive),
      ];
    }
    const { label, cut } = question;
    const [low, high] = box.get(label) ?? [0, label === null ? Infinity : 1];
    if (cut <= low || cut >= high) return this.of(branches[cut <= low ? 2 : 0], rows, box);
    const below = this.of(branches[0], rows, new Map(box).set(label, [low, cut]));
    if (this.terms.notion === 'universal' || label === null)
      return [...below, ...this.of(branches[2], rows, new Map(box).set(label, [cut, high]))];
    const share = (cut - low) / (high - low);
    const coins = [...box].filter(([other]) => other !== null);
    const sizeIn = (inner: Box): Box => new Map([...inner].filter(([other]) => other === null));
    return below.flatMap((first) =>
      this.of(
        branches[2],
        first.rows,
        new Map([...coins, ...sizeIn(first.box), [label, [cut, high]]]),
      ).map((second) => ({
        rows: second.rows,
        box: sizeIn(second.box),
        chances: first.chances.map(
          (chance, rank) => share * chance + (1 - share) * second.chances[rank]!,
        ),
      })),
    );
  }

  private view(key: string, make: () => Omit<BidderTree, 'id'>): BidderTree {
    if (!this.views.has(key)) this.views.set(key, { id: this.views.size, ...make() });
    return this.views.get(key)!;
  }

  private sidesOf(form: readonly string[]): Question {
    const { systems } = this;
    if (form.length + this.maxBids !== systems.variables)
      throw new Rejected('a form has the wrong length');
    const side = (sign: bigint, strict: boolean): Inequality =>
      systems.row(
        range(systems.variables).map((at) => sign * BigInt(form[at] ?? 0)),
        strict,
      );
    return {
      atMostZero: side(-1n, false),
      atLeastZero: side(1n, false),
      negative: side(-1n, true),
      positive: side(1n, true),
    };
  }
}
