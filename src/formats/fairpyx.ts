// The arguments of fairpyx's `Instance`, as JSON: additive values, and capacities on both sides.
import * as z from 'zod';
import { MAX_VALUE, goodsFrom, type Goods } from '../market/model/bids.js';
import {
  NO_VERIFIER,
  scenarioOf,
  truthfulBidder,
  type Scenario,
} from '../market/scenario/scenario.js';
import { quoted, type KeyPath } from '../market/validation/errors.js';
import { either, list, name, numeric, problemIn, whole } from '../market/validation/fields.js';
import { NameIndex, type Complain } from '../market/validation/named-bids.js';
import { complainOf, type Document } from './document/document.js';
import { nameFromFile } from './scenario/read.js';
import { WarningTally, type Source } from './source.js';

/** Names are keys, or else places in a list, counted from 0. */
function byName<T>(item: z.ZodType<T>): z.ZodType<Record<string, T> | T[]> {
  return either([z.record(z.string(), item), z.array(item)], 'a mapping or a list');
}

const capacities = either([whole(0), byName(whole(0))], 'a whole number, a mapping or a list');
const conflicts = byName(list(name));
const instance = z.looseObject({
  valuations: byName(byName(numeric('a finite number up to 1e300', (n) => n.max(MAX_VALUE)))),
  agent_capacities: capacities.nullish(),
  item_capacities: capacities.nullish(),
  agent_conflicts: conflicts.nullish(),
  item_conflicts: conflicts.nullish(),
});

export function looksLikeFairpyx({ value }: Document): boolean {
  return (
    typeof value === 'object' && value !== null && 'valuations' in value && !('bidders' in value)
  );
}

interface Entry<T> {
  readonly at: number;
  readonly item: T;
  readonly path: KeyPath;
}

function entriesOf<T>(
  given: Record<string, T> | T[] | null | undefined,
  names: NameIndex,
  parent: KeyPath,
): Entry<T>[] {
  return Object.entries(given ?? {}).map(([key, item]) => {
    const path = [...parent, Array.isArray(given) ? Number(key) : key];
    return { at: names.indexOf(key, path), item, path };
  });
}

export function readFairpyx(document: Document, source: Source): Scenario {
  const complain: Complain = complainOf(document);
  const parsed = instance.safeParse(document.value);
  if (!parsed.success) complain(problemIn(parsed.error.issues));
  const file = parsed.data;
  const unread = Object.keys(file).find(
    (key) => !Object.hasOwn(instance.shape, key) && file[key] !== null,
  );
  if (unread !== undefined) {
    const reason = `no rule here can keep ${quoted(unread)}; delete it to allocate without it`;
    complain({ path: [unread], reason });
  }

  const keysOf = (key: 'valuations' | 'item_capacities'): readonly string[] =>
    Array.isArray(file[key]) ? Object.keys(file[key]) : document.keysOf(key);
  const bidderNames = keysOf('valuations');
  const valued = Object.values(file.valuations).flatMap((values) => Object.keys(values));
  const listsGoods = typeof file.item_capacities === 'object' && file.item_capacities !== null;
  const goodNames = listsGoods ? keysOf('item_capacities') : [...new Set(valued)];
  source.checkLimit('bids', valued.length);
  source.checkLimit('goods', goodNames.length);
  if (valued.length === 0)
    complain({ path: ['valuations'], reason: 'valuations must not be empty' });
  const bidders = new NameIndex('bidder', bidderNames, complain);
  const goods = new NameIndex('good', goodNames, complain);

  function capacitiesOf(
    key: 'agent_capacities' | 'item_capacities',
    index: NameIndex,
    names: readonly string[],
    usual: number,
  ): number[] {
    const given = file[key] ?? usual;
    if (typeof given === 'number') return names.map(() => given);
    const stated = new Map(entriesOf(given, index, [key]).map(({ at, item }) => [at, item]));
    return names.map(
      (each, at) =>
        stated.get(at) ?? complain({ path: [key], reason: `${key} leaves out ${quoted(each)}` }),
    );
  }
  const wants = capacitiesOf('agent_capacities', bidders, bidderNames, goodNames.length);
  const supply = capacitiesOf('item_capacities', goods, goodNames, 1);
  const setIn = ({ item, path }: Entry<string[]>): Goods =>
    goodsFrom(item.map((each, at) => goods.indexOf(each, [...path, at])));
  const barred = new Map(
    entriesOf(file.agent_conflicts, bidders, ['agent_conflicts']).map((entry) => [
      entry.at,
      new Set(setIn(entry)),
    ]),
  );
  const pairs = entriesOf(file.item_conflicts, goods, ['item_conflicts']).flatMap((entry) =>
    setIn(entry).flatMap((other) => (other === entry.at ? [] : [goodsFrom([entry.at, other])])),
  );
  const clashes = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];

  // The goods that she may take are made public, so that not even a lie can name the others.
  const hasBars = [...barred.values()].some(({ size }) => size > 0);
  if (hasBars) source.checkLimit('bids', bidderNames.length * goodNames.length);
  const negatives = new WarningTally(source);
  const types = new Map(
    entriesOf(file.valuations, bidders, ['valuations']).map(({ at: bidder, item, path }) => {
      const values = new Map(hasBars ? goodNames.map((_, good) => [good, 0]) : []);
      for (const entry of entriesOf(item, goods, path)) {
        if (entry.item < 0) {
          negatives.add(
            `the negative value ${entry.item} of ${quoted(bidderNames[bidder]!)} was read as no bid`,
          );
        }
        values.set(entry.at, Math.max(0, entry.item));
      }
      source.checkLimit('bids of one bidder', values.size);
      const allowed = [...values].filter(
        ([good]) => wants[bidder]! > 0 && !barred.get(bidder)?.has(good),
      );
      return [bidder, allowed.map(([good, value]) => ({ goods: [good], value }))];
    }),
  );
  negatives.warn();
  if (hasBars)
    source.note(
      'agent_conflicts are goods that a bidder may neither win nor bid on, so sets are known',
    );
  return scenarioOf({
    name: nameFromFile(source.file),
    goodNames,
    supply,
    ...(clashes.length > 0 && { clashes }),
    ...((hasBars || wants.includes(0)) && {
      barred: wants.map((count, at) =>
        goodsFrom(count > 0 ? (barred.get(at) ?? []) : goodNames.keys()),
      ),
    }),
    bidders: bidderNames.map((each, at) => ({
      ...truthfulBidder(each, types.get(at)!),
      wants: Math.max(1, wants[at]!),
    })),
    knowledge: hasBars ? 'known' : 'unknown',
    // Nobody can inspect a preference, and a verifier would make a gameable rule look safe.
    verifier: NO_VERIFIER,
  });
}
