// Proves that the trees of a certificate answer every market of a size, and that no lie pays against
// them. It takes every truth with every lie, and so does not rely on Theorem 2 as the prover does.
import { compareBundles, range } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { Cases, type Case, type BidderTree } from './cases.js';
import {
  Rejected,
  type CertifiedSetting,
  type CertifiedSize,
  type CertificateTerms,
} from './certificate.js';
import { Conditions } from './conditions.js';
import { pays } from './gains.js';
import { isInside, listsOf, profileAt, valueOf, type List } from './lists.js';
import { Systems, type Inequality } from './systems.js';

/** What one list brings one bidder, against given lists of her rivals. */
interface Outlook {
  readonly id: number;
  readonly honest: readonly Case[];
  /** With her values in the last slot. */
  readonly lying: readonly Case[];
  /** The lies that were found not to pay against this truth, by the least d. */
  readonly cleared: Set<number>[];
}

function remembered<Key, T>(memory: Map<Key, T>, key: Key, make: () => T): T {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key)!;
}

/** Adds the key, and says whether it is new. */
const isNewIn = <Key>(seen: Set<Key>, key: Key): boolean => seen.size < seen.add(key).size;

const largest = (sets: List['known'] = []): number => Math.max(1, ...sets.map(bundleSize));

/** A true type values every public set that holds one of hers. */
const isType = ({ sets, known = [] }: List): boolean =>
  known.every((set) => sets.includes(set) || !sets.some((own) => isInside(own, set)));

/** Yields after each choice of rivals, so that the caller can show progress. */
export function* checkSize(size: CertifiedSize, terms: CertificateTerms): Generator<void> {
  const { bidders, maxBids } = size;
  const systems = new Systems(valueOf(bidders + 1, 0, maxBids));
  const cases = new Cases(systems, maxBids, terms);
  const slot = (bidder: number): number => valueOf(bidder, 0, maxBids);
  const outlooks = new Map<string, Outlook>();
  const relations = new Map<string, number>();
  const complete = new Set<string>();

  function outlookOf(
    view: BidderTree,
    profile: readonly List[],
    bidder: number,
    conditions: Conditions,
  ): Outlook {
    const list = profile[bidder]!;
    const all = cases.of(view, conditions.declared(profile));
    if (all.some(({ chances }) => chances.slice(list.sets.length).some(Boolean)))
      throw new Rejected('a leaf awards a bid that was not made');
    const typed = conditions.truthful(list, bidder);
    const moved = ({ weights, strict }: Inequality): Inequality => {
      const others = weights.slice(0, slot(bidders)).fill(0n, slot(bidder), slot(bidder + 1));
      return systems.row([...others, ...weights.slice(slot(bidder), slot(bidder + 1))], strict);
    };
    // Nothing beats her best bid, unless she may win several.
    const hopeful = all.filter(({ chances }) => terms.kind === 'courses' || chances[0] !== 1);
    return {
      id: outlooks.size,
      honest: hopeful.map((each) => ({ ...each, rows: [...each.rows, ...typed] })),
      lying: all
        .filter(({ chances }) => chances.some(Boolean))
        .map((each) => ({ ...each, rows: each.rows.map(moved) })),
      cleared: [],
    };
  }

  function* checkSetting(setting: CertifiedSetting): Generator<void> {
    const { diagram, scores, wants } = setting;
    const lists = listsOf(size, setting, terms);
    const conditions = new Conditions(systems, maxBids, setting, terms);
    // Lists that agree in these two keys put the same conditions on their values.
    const orderOf = lists.map(({ sets, places, fitsForm }) =>
      sets
        .map((set, rank) => [
          fitsForm,
          places[rank],
          rank > 0 && compareBundles(sets[rank - 1]!, set) > 0,
        ])
        .join(),
    );
    const nestingOf = lists.map(({ sets }) =>
      sets.map((inner) => sets.map((outer) => isInside(inner, outer))).join(),
    );
    const untied = lists.filter(
      ({ places }) => !scores || places.every((place, rank) => place === rank),
    );
    const liesOf = lists.map((truth) =>
      (isType(truth) ? untied.filter(({ known }) => known === truth.known) : []).map(
        ({ index, sets }) => {
          const ranks = sets.map((set) => truth.sets.findIndex((own) => isInside(own, set)));
          const relation = remembered(relations, ranks.join(), () => relations.size);
          return { index, ranks, relation };
        },
      ),
    );
    const [whole, ...views] = [undefined, ...range(bidders)].map((bidder) =>
      cases.viewsOf(diagram, bidder),
    );

    for (let code = 0; code < lists.length ** (bidders - 1); code++) {
      const rivals = profileAt(code, bidders - 1, lists);
      const context = JSON.stringify([scores, wants, rivals.map(({ index }) => orderOf[index])]);
      const publicSize = Math.max(1, ...rivals.map(({ known }) => largest(known)));
      for (let bidder = 0; bidder < bidders; bidder++) {
        const menu = lists.map((list) => {
          const profile = rivals.toSpliced(bidder, 0, list);
          const root =
            diagram.roots[profile.reduceRight((sum, { index }) => sum * lists.length + index, 0)]!;
          const [tree, view] = [whole![root], views[bidder]![root]];
          if (!Number.isInteger(root) || !tree || !view)
            throw new Rejected('a profile has no tree');
          const key = `${context} ${orderOf[list.index]}`;
          // Reading the whole tree shows that it lacks no branch.
          if (bidder === 0 && isNewIn(complete, `${tree.id} ${key}`))
            cases.of(tree, conditions.declared(profile));
          return remembered(outlooks, `${view.id} ${bidder} ${key} ${nestingOf[list.index]}`, () =>
            outlookOf(view, profile, bidder, conditions),
          );
        });
        for (const truth of lists) {
          const { honest, cleared } = menu[truth.index]!;
          const leastSize = Math.max(publicSize, largest(truth.known ?? truth.sets));
          const done = (cleared[leastSize] ??= new Set());
          for (const { index, ranks, relation } of honest.length > 0 ? liesOf[truth.index]! : []) {
            const { id, lying } = menu[index]!;
            if (!isNewIn(done, relation * 2 ** 24 + id)) continue;
            const facts = { own: slot(bidder), lied: slot(bidders), ranks, leastSize };
            const paysFor = (truly: Case): boolean =>
              lying.some((falsely) =>
                pays(systems, terms, { honest: truly, lying: falsely, ...facts }),
              );
            if (honest.some(paysFor))
              throw new Rejected(`a lie of bidder ${bidder + 1} pays against its trees`);
          }
        }
      }
      yield;
    }
  }

  for (const setting of size.settings) yield* checkSetting(setting);
}
