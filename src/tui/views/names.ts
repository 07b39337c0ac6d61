// Names that are too long for their column, cut so that no two look alike.
import { groupBy } from '../../market/model/lists.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { cell, clipped, lengthOf, line, strong, type Line } from '../draw/line.js';
import { widest } from '../draw/lists.js';

type Named = string | { readonly name: string };

const HEAD = 3;
const cuts = new WeakMap<readonly Named[], Map<number, string[]>>();

const cut = (name: string, width: number): string =>
  clipped(name, width)
    .map(({ text }) => text)
    .join('');

function alike(names: readonly string[]): number[][] {
  const groups = groupBy(names.keys(), (at) => names[at]);
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** Each keeps its first letters, and goes on from the word in which they part, or from the letter. */
function withoutSharedStart(names: readonly string[], width: number): string[] {
  const letters = names.map((name) => [...name]);
  const first = letters[0]!;
  let shared = 0;
  while (shared < first.length && letters.every((each) => each[shared] === first[shared])) shared++;
  const word = first.slice(0, shared).findLastIndex((letter) => !/[\p{L}\p{N}]/u.test(letter)) + 1;
  const from = shared - word < (width - HEAD) / 2 ? word : shared;
  const head = first.slice(0, Math.min(HEAD, width >> 2)).join('');
  return letters.map((each) => cut(`${head}…${each.slice(from).join('')}`, width));
}

function shortened(names: readonly string[], width: number): string[] {
  const short = names.map((name) => (lengthOf(name) > width ? cut(name, width) : name));
  for (let pass = 0; pass < 2; pass++) {
    for (const group of alike(short)) {
      const parted = withoutSharedStart(
        group.map((at) => names[at]!),
        width,
      );
      group.forEach((at, place) => (short[at] = parted[place]!));
    }
  }
  for (const at of alike(short).flat()) {
    const number = `#${at + 1}`;
    short[at] = cut(short[at]!, width - number.length) + number;
  }
  return short;
}

export function shortName(all: readonly Named[], at: number, width: number): string {
  const nameOf = (each: Named): string => (typeof each === 'string' ? each : each.name);
  if (lengthOf(nameOf(all[at]!)) <= width) return nameOf(all[at]!);
  const byWidth = cuts.get(all) ?? cuts.set(all, new Map()).get(all)!;
  if (!byWidth.has(width)) byWidth.set(width, shortened(all.map(nameOf), width));
  return byWidth.get(width)![at]!;
}

/** Starts a bidder's line with her name, in a column as wide as those `shown` need. */
export function nameColumn(
  { bidders }: Scenario,
  shown: readonly number[],
  most: number,
): (bidder: number) => Line {
  const names = shown.map((at) => bidders[at]!.name);
  const width = widest(names, 1, most);
  return (at) => line(cell(strong(shortName(bidders, at, width)), width), '  ');
}
