// Which part of the lie's run stands for which part of the truth's. A lie moves, adds and drops
// bids, so things are paired by what they are about, and not by when they happened.
import type { Auction } from '../../market/model/auction.js';
import { sameBundle, type Bid } from '../../market/model/bids.js';
import { groupBy } from '../../market/model/lists.js';
import type { Decision, Frame, Sort } from './tracer.js';

const DEEPEST = 3;
const MOST_FIELDS = 12;
/** Pairing by likeness compares each with each. */
const MOST_LIKENESSES = 40_000;

export interface InputOrigin {
  readonly bidder: number;
  readonly bid?: Bid;
  /** Its place in her list, which is best first. */
  readonly rank?: number;
  /** The other run has a bid of hers on the same set. */
  readonly isInBoth?: boolean;
}

/** The parts of the rule's input, which its own records tend to keep hold of. */
export type Sources = ReadonlyMap<unknown, InputOrigin>;

export function sourcesIn({ bids }: Auction, other: Auction): Sources {
  const sources = new Map<unknown, InputOrigin>();
  bids.forEach((list, bidder) => {
    sources.set(list, { bidder });
    for (const [rank, bid] of list.entries()) {
      const isInBoth = other.bids[bidder]?.some((each) => sameBundle(each, bid));
      const source = { bidder, bid, rank, isInBoth };
      sources.set(bid, source).set(bid.goods, source);
    }
  });
  return sources;
}

export interface ValueTraits {
  readonly sources: readonly InputOrigin[];
  /** Such as `0.value=3`. */
  readonly facts: readonly string[];
}

export function traitsOf(subjects: readonly unknown[], known: Sources): ValueTraits {
  const [sources, facts] = [[] as InputOrigin[], [] as string[]];
  function visit(value: unknown, path: string, depth: number): void {
    const source = known.get(value);
    if (source) return void sources.push(source);
    if (typeof value === 'function') return;
    if (typeof value !== 'object' || !value) return void facts.push(`${path}=${String(value)}`);
    if (depth === DEEPEST || ArrayBuffer.isView(value)) return;
    // A long list is a queue or a stock, and tells nothing apart.
    if (Array.isArray(value) && value.length > MOST_FIELDS) return;
    for (const key of Object.keys(value).slice(0, MOST_FIELDS)) {
      // Not through a getter, which would run the rule's code.
      visit(Object.getOwnPropertyDescriptor(value, key)!.value, `${path}.${key}`, depth + 1);
    }
  }
  subjects.forEach((subject, at) => visit(subject, String(at), 0));
  return { sources, facts };
}

function bidsKey({ sources }: ValueTraits): string {
  return sources.map(({ bidder, bid }) => `${bidder}:${bid?.goods.join()}`).join(' ');
}

/** The one bid that something is about, if there is just one. */
export function soleBid({ sources }: ValueTraits): Required<InputOrigin> | undefined {
  const found = sources.find((source): source is Required<InputOrigin> => source.bid !== undefined);
  const isHers = (source: InputOrigin): boolean =>
    source === found || (!source.bid && source.bidder === found?.bidder);
  return sources.every(isHers) ? found : undefined;
}

/** A bid stands for another only if the lie put the one in place of the other. */
function areOtherBids(a: ValueTraits, b: ValueTraits): boolean {
  const [ours, theirs] = [soleBid(a), soleBid(b)];
  if (!ours || !theirs) return false;
  if (ours.bidder !== theirs.bidder) return true;
  return !sameBundle(ours.bid, theirs.bid) && (ours.isInBoth || theirs.isInBoth);
}

/** Negative if they are about different bids or bidders. */
function likeness(a: ValueTraits, b: ValueTraits): number {
  if (areOtherBids(a, b)) return -1;
  const shared = a.sources.filter(({ bidder }) => b.sources.some((each) => each.bidder === bidder));
  if (shared.length === 0 && a.sources.length > 0 && b.sources.length > 0) return -1;
  return MOST_FIELDS * shared.length + a.facts.filter((fact) => b.facts.includes(fact)).length;
}

/**
 * For each of `ours`, the index of its counterpart among `theirs`, if it has one. `pairsStrangers`
 * pairs even those with nothing in common, if as many are left on each side.
 */
export function counterparts(
  ours: readonly ValueTraits[],
  theirs: readonly ValueTraits[],
  pairsStrangers = false,
): (number | undefined)[] {
  const found = ours.map((): number | undefined => undefined);
  const free = new Set(theirs.keys());
  const open = (): number[] => [...ours.keys()].filter((at) => found[at] === undefined);

  for (const keyOf of [(each: ValueTraits) => `${bidsKey(each)} ${each.facts.join()}`, bidsKey]) {
    const waiting = new Map<string, number[]>();
    for (const at of [...free].reverse()) {
      const key = keyOf(theirs[at]!);
      if (key && !waiting.get(key)?.push(at)) waiting.set(key, [at]);
    }
    for (const at of open()) free.delete((found[at] = waiting.get(keyOf(ours[at]!))?.pop())!);
  }

  const rest = open();
  if (rest.length * free.size > MOST_LIKENESSES) return found;
  const least = pairsStrangers && rest.length === free.size ? 0 : 1;
  const pairs = rest
    .flatMap((at) =>
      [...free].map((other) => ({ at, other, score: likeness(ours[at]!, theirs[other]!) })),
    )
    .filter(({ score }) => score >= least)
    .sort((a, b) => b.score - a.score);
  for (const { at, other } of pairs) {
    if (found[at] === undefined && free.delete(other)) found[at] = other;
  }
  return found;
}

type Part = Frame | Decision;

function bySite({ children }: Frame): Map<number, Part[]> {
  return groupBy(children, ({ site }) => site);
}

export function* decisionsIn({ children }: Frame): Generator<Decision> {
  for (const part of children) {
    if ('children' in part) yield* decisionsIn(part);
    else yield part;
  }
}

/** Sorts of the same items at one place. The runs may come to them in different turns of a loop. */
export function* sharedSorts(
  roots: readonly [Frame, Frame],
  known: readonly [Sources, Sources],
): Generator<readonly [Sort, Sort]> {
  const [ours, theirs] = roots.map((root, side) => {
    const sorts = new Map<string, Sort>();
    for (const decision of decisionsIn(root)) {
      if (!('sorted' in decision)) continue;
      const items = decision.sorted.map((item) => traitsOf([item], known[side]!));
      const keys = items.map((item) => bidsKey(item) || item.facts.join());
      sorts.set(`${decision.site} ${keys.sort().join(';')}`, decision);
    }
    return sorts;
  });
  for (const [key, sort] of ours!) if (theirs!.has(key)) yield [sort, theirs!.get(key)!];
}

/** The decisions that both runs made. */
export function* sharedDecisions(
  frames: readonly [Frame, Frame],
  known: readonly [Sources, Sources],
): Generator<readonly [Decision, Decision]> {
  const others = bySite(frames[1]);
  for (const [site, ours] of bySite(frames[0])) {
    const theirs = others.get(site) ?? [];
    const traitsIn = (parts: Part[], sources: Sources): ValueTraits[] =>
      parts.map((part) => traitsOf('subjects' in part ? part.subjects : [], sources));
    const [a, b] = [traitsIn(ours, known[0]), traitsIn(theirs, known[1])];
    const isOnly = a.length === 1 && b.length === 1 && !areOtherBids(a[0]!, b[0]!);
    const found = isOnly ? [0] : counterparts(a, b, true);
    for (const [at, part] of ours.entries()) {
      const other = theirs[found[at] ?? -1];
      if (!other) continue;
      if ('children' in part) yield* sharedDecisions([part, other as Frame], known);
      else yield [part, other as Decision];
    }
  }
}
