// Proves that the trees of a certificate answer every market of a size, and that no lie pays against
// them. It takes every truth with every lie, and so does not rely on Theorem 2 as the prover does.
import { powerOfTwoAbove } from '../../market/model/auction.js';
import { compareGoods, isSubset, range } from '../../market/model/bids.js';
import { Cases, type Case, type View } from './cases.js';
import { Rejected, type CertifiedSetting, type CertifiedSize, type Terms } from './certificate.js';
import { pays } from './gains.js';
import { listsOf, profileAt, valueOf, type List } from './lists.js';
import { Systems, type Row, type Sum } from './systems.js';

interface Outlook {
  readonly id: number;
  readonly honest: readonly Case[];
  /** With her values in the last slot. */
  readonly lying: readonly Case[];
}

function remembered<Key, T>(memory: Map<Key, T>, key: Key, make: () => T): T {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key)!;
}

/** Every supply up to the size's, with every strict priority, on each list of scores. */
function checkSettings(
  { bidders, goods, maxBids, supply, settings }: CertifiedSize,
  terms: Terms,
): void {
  const isOrder = (row: readonly number[]): boolean =>
    row.length === bidders && range(bidders).every((at) => row.includes(at));
  const fits = (each: CertifiedSetting): boolean =>
    each.supply.length === goods &&
    Math.max(...each.supply) === supply &&
    (terms.priorities
      ? each.priorities?.length === goods && each.priorities.every(isOrder)
      : !each.priorities) &&
    (terms.rankings
      ? each.scores?.length === maxBids &&
        each.scores.every((score, at, all) => at === 0 || score < all[at - 1]!)
      : !each.scores);
  const distinct = (key: (each: CertifiedSetting) => unknown): number =>
    new Set(settings.map((each) => JSON.stringify([key(each)]))).size;
  const orders = terms.priorities
    ? range(bidders).reduce((ways, at) => ways * (at + 1), 1) ** goods
    : 1;
  const needed =
    (supply ** goods - (supply - 1) ** goods) *
    orders *
    Math.max(
      1,
      distinct(({ scores }) => scores),
    );
  if (
    !settings.every(fits) ||
    distinct((each) => [each.supply, each.scores, each.priorities]) !== needed
  ) {
    throw new Rejected('a size lacks some of its supplies or priorities');
  }
}

/** Yields after each choice of rivals, so that the caller can show progress. */
export function* checkSize(size: CertifiedSize, terms: Terms): Generator<void> {
  checkSettings(size, terms);
  const { bidders, goods, maxBids } = size;
  const sets = terms.rankings ? goods : 2 ** goods - 1;
  if (
    size.settings.some(
      ({ diagram }) =>
        diagram.roots.length <
        Math.max(
          sets ** bidders,
          range(Math.min(sets, maxBids)).reduce((ways, at) => ways * (sets - at), 1),
        ),
    )
  ) {
    throw new Rejected('a size lacks some of its profiles');
  }
  const lists = listsOf(size, terms);
  const systems = new Systems(valueOf(bidders + 1, 0, maxBids));
  const cases = new Cases(systems, maxBids, terms.notion === 'expectation');
  const value = (bidder: number, rank = 0): number => valueOf(bidder, rank, maxBids);
  const atLeast = (...sum: Sum): Row => systems.rowOf(sum, false);
  const between = (variable: number, [low, high]: readonly [number, number]): Row[] => [
    atLeast([variable, 1], [0, -low]),
    atLeast([variable, -1], [0, high]),
  ];
  const orderOf = lists.map(({ sets }) =>
    sets.map((set, rank) => rank > 0 && compareGoods(sets[rank - 1]!, set) > 0).join(),
  );
  const nestingOf = lists.map(({ sets }) =>
    sets.map((inner) => sets.map((outer) => isSubset(inner, outer))).join(),
  );
  const sizeOf = (all: List['known'] = []): number => Math.max(1, ...all.map((set) => set.length));
  // A true type values every public set that holds one of hers.
  const isType = ({ sets, known = [] }: List): boolean =>
    known.every((set) => sets.includes(set) || !sets.some((own) => isSubset(own, set)));
  const relations = new Map<string, number>();
  const liesOf = lists.map((truth) =>
    (isType(truth) ? lists.filter(({ known }) => known === truth.known) : []).map((lie) => {
      const ranks = lie.sets.map((set) => truth.sets.findIndex((own) => isSubset(own, set)));
      return { lie, ranks, relation: remembered(relations, ranks.join(), () => relations.size) };
    }),
  );
  const outlooks = new Map<string, Outlook>();
  const complete = new Set<string>();
  const cleared = new Map<number, Set<number>>();

  for (const { scores, diagram } of size.settings) {
    const { values } = terms;
    const bound = scores && powerOfTwoAbove(scores[0]!);
    const start = bound
      ? between(1, [bound, bound])
      : values
        ? between(1, [values[0], 2 * values[1]])
        : [];
    const declared = (profile: readonly List[]): Row[] => [
      ...start,
      ...profile.flatMap(({ sets }, bidder) =>
        sets.flatMap((set, rank) => {
          const own = value(bidder, rank);
          if (scores) return between(own, [scores[rank]!, scores[rank]!]);
          const order =
            rank > 0
              ? [
                  systems.rowOf(
                    [
                      [own - 1, 1],
                      [own, -1],
                    ],
                    compareGoods(sets[rank - 1]!, set) > 0,
                  ),
                ]
              : [];
          return [...order, ...(values ? between(own, values) : [])];
        }),
      ),
    ];
    const [whole, ...views] = [undefined, ...range(bidders)].map((bidder) =>
      cases.viewsOf(diagram, bidder),
    );
    if (diagram.roots.length !== lists.length ** bidders)
      throw new Rejected('a size lacks some of its profiles');

    function outlookOf(view: View, profile: readonly List[], bidder: number): Outlook {
      const { sets } = profile[bidder]!;
      const rows = declared(profile);
      const all = systems.isSolvable(rows) ? cases.of(view, rows) : [];
      if (all.some(({ chances }) => chances.slice(sets.length).some(Boolean)))
        throw new Rejected('a leaf awards a bid that was not made');
      const typed = sets.flatMap((outer, rank) => [
        atLeast([1, 1], [value(bidder, rank), -1]),
        ...sets.flatMap((inner, other) =>
          isSubset(inner, outer)
            ? atLeast([value(bidder, rank), 1], [value(bidder, other), -1])
            : [],
        ),
      ]);
      const moved = ({ weights, strict }: Row): Row => {
        const own = weights.slice(value(bidder), value(bidder + 1));
        return systems.row(
          [...weights.slice(0, value(bidders)).fill(0n, value(bidder), value(bidder + 1)), ...own],
          strict,
        );
      };
      return {
        id: outlooks.size,
        honest: all
          .filter(({ chances }) => chances[0] !== 1)
          .map((each) => ({ ...each, rows: [...each.rows, ...typed] })),
        lying: all
          .filter(({ chances }) => chances.some(Boolean))
          .map((each) => ({ ...each, rows: each.rows.map(moved) })),
      };
    }

    for (let code = 0; code < lists.length ** (bidders - 1); code++) {
      const rivals = profileAt(code, bidders - 1, lists);
      const context = `${scores?.join()} ${rivals.map(({ index }) => orderOf[index]).join(';')}`;
      for (let bidder = 0; bidder < bidders; bidder++) {
        const menu = lists.map((list) => {
          const profile = rivals.toSpliced(bidder, 0, list);
          const root =
            diagram.roots[profile.reduceRight((sum, { index }) => sum * lists.length + index, 0)]!;
          const [tree, view] = [whole![root], views[bidder]![root]];
          if (!Number.isInteger(root) || !tree || !view)
            throw new Rejected('a profile has no tree');
          const key = `${context} ${orderOf[list.index]}`;
          if (
            bidder === 0 &&
            complete.size < complete.add(`${tree.id} ${key}`).size &&
            systems.isSolvable(declared(profile))
          )
            cases.of(tree, declared(profile));
          return remembered(outlooks, `${view.id} ${bidder} ${key} ${nestingOf[list.index]}`, () =>
            outlookOf(view, profile, bidder),
          );
        });
        const publicSize = Math.max(1, ...rivals.map(({ known }) => sizeOf(known)));
        for (const truth of lists) {
          const { id, honest } = menu[truth.index]!;
          if (honest.length === 0) continue;
          const leastSize = Math.max(publicSize, sizeOf(truth.known ?? truth.sets));
          const done = remembered(cleared, id * goods + leastSize - 1, () => new Set());
          for (const { lie, ranks, relation } of liesOf[truth.index]!) {
            const other = menu[lie.index]!;
            if (done.size === done.add(other.id * relations.size + relation).size) continue;
            const facts = { own: value(bidder), lied: value(bidders), ranks, leastSize };
            if (
              honest.some((each) =>
                other.lying.some((lying) =>
                  pays(systems, terms, { honest: each, lying, ...facts }),
                ),
              )
            ) {
              throw new Rejected(`a lie of bidder ${bidder + 1} pays against its trees`);
            }
          }
        }
      }
      yield;
    }
  }
}
