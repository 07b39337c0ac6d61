// PrefLib's orders and categories, in today's format and the one before 2022.
import { range, type Bids, type Goods } from '../market/model/bids.js';
import {
  NO_VERIFIER,
  scenarioOf,
  truthfulBidder,
  type Scenario,
} from '../market/scenario/scenario.js';
import { quoted } from '../market/validation/errors.js';
import { nameFromFile } from './scenario/read.js';
import type { Source } from './source.js';
import { scoresFor } from './table/rankings.js';

interface Row {
  readonly count: string;
  readonly order: string;
  readonly line: number;
}

interface Ballots {
  /** By id. */
  readonly names: Map<number, string>;
  readonly rows: Row[];
  /** Set for a .cat file: the number stated, or 0. */
  categories?: number;
  /** By number, from 1. */
  readonly categoryNames: Map<number, string>;
  /** Each order ranks every alternative. */
  isComplete?: boolean;
  voters?: { readonly count: number; readonly line: number };
}

export function looksLikePrefLib({ text }: Source): boolean {
  const start = text.slice(0, 20_000).replace(/[^\S\n]+/g, ' ');
  return (
    /^[ \t]*#[ \t]*(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)[ \t]*:/im.test(start) ||
    /^\s*\d+[ \t]*\n\s*[01][ \t]*,/.test(start)
  );
}

function addName({ names }: Ballots, id: number, name: string, source: Source, line: number): void {
  if (names.has(id)) source.fail(`alternative ${id} is given twice`, line);
  source.checkLimit('goods', names.set(id, name.trim() || String(id)).size, line);
}

function readCurrent(source: Source): Ballots {
  const ballots: Ballots = { names: new Map(), categoryNames: new Map(), rows: [] };
  let alternatives = 0;
  for (const { text, line } of source.lines()) {
    const colon = text.indexOf(':');
    const [left, right] = [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
    if (!text.startsWith('#')) {
      if (colon < 0) source.fail('expected a row such as "3: 1,{2,4},5"', line);
      ballots.rows.push({ count: left, order: right, line });
      continue;
    }
    const key = colon < 0 ? '' : left.slice(1).trim().replace(/\s+/g, ' ').toUpperCase();
    const count = (): number =>
      /^\d+$/.test(right) ? Number(right) : source.fail(`${key} must be a whole number`, line);
    const id = /^ALTERNATIVE NAME (\d+)$/.exec(key)?.[1];
    const category = /^CATEGORY NAME (\d+)$/.exec(key)?.[1];
    if (id) addName(ballots, Number(id), right, source, line);
    else if (category) ballots.categoryNames.set(Number(category), right);
    else if (key === 'NUMBER ALTERNATIVES')
      source.checkLimit('goods', (alternatives = count()), line);
    else if (key === 'NUMBER VOTERS') ballots.voters = { count: count(), line };
    else if (key === 'NUMBER CATEGORIES') {
      source.checkLimit('bids of one bidder', (ballots.categories = count()), line);
    } else if (key === 'DATA TYPE') {
      if (!/^([st]o[ci]|cat)$/i.test(right)) {
        source.fail(
          `the PrefLib type ${quoted(right)} is not one of soc, soi, toc, toi and cat`,
          line,
        );
      }
      ballots.isComplete = /oc/i.test(right);
      if (/cat/i.test(right)) ballots.categories ??= 0;
    }
  }
  const firstId = ballots.names.has(0) ? 0 : 1;
  for (let id = firstId; ballots.names.size < alternatives; id++) {
    if (!ballots.names.has(id)) ballots.names.set(id, String(id));
  }
  return ballots;
}

function readBefore2022(source: Source): Ballots {
  const ballots: Ballots = { names: new Map(), categoryNames: new Map(), rows: [] };
  let alternatives: number | undefined;
  for (const { text, line } of source.lines()) {
    if (alternatives === undefined) {
      source.checkLimit('goods', (alternatives = Number(text)), line);
      continue;
    }
    const [, first, rest] =
      /^(\d+)\s*(?:,(.*))?$/s.exec(text) ?? source.fail('expected a number and a comma', line);
    if (ballots.names.size < alternatives)
      addName(ballots, Number(first), rest ?? '', source, line);
    else if (ballots.voters) ballots.rows.push({ count: first!, order: rest?.trim() ?? '', line });
    else if (/^\s*\d+\s*,\s*\d+$/.test(rest ?? '')) ballots.voters = { count: Number(first), line };
    else source.fail(`expected "voters,votes,orders" after ${alternatives} alternatives`, line);
  }
  return ballots;
}

/** `1,{2,4},{}` as lists of good indices. */
function groupsOf({ order, line }: Row, goodOf: Map<number, number>, source: Source): number[][] {
  const group = /\s*(?:(\d+)|\{([^{}]*)\})\s*(?:,|$)/y;
  const seen = new Set<number>();
  const groups: number[][] = [];
  while (group.lastIndex < order.length) {
    const rest = group.lastIndex;
    const [, single, tied] =
      group.exec(order) ??
      source.fail(`cannot read the order at ${quoted(order.slice(rest))}`, line);
    const ids = single ? [single] : tied!.trim() === '' ? [] : tied!.split(',');
    const goods = ids.map((id) => {
      const good = /^\s*\d+\s*$/.test(id) ? goodOf.get(Number(id)) : undefined;
      if (good === undefined) source.fail(`${quoted(id)} is not one of the alternatives`, line);
      if (seen.has(good)) source.fail(`alternative ${id.trim()} is ranked twice`, line);
      source.checkLimit('bids of one bidder', seen.add(good).size, line);
      return good;
    });
    groups.push(goods);
  }
  return groups;
}

/** Some real files give two alternatives one name. */
function distinctNames(ids: readonly number[], { names }: Ballots, source: Source): string[] {
  const taken = new Set<string>();
  return ids.map((id) => {
    let name = names.get(id)!;
    while (taken.has(name)) name = `${name} (${id})`;
    if (name !== names.get(id))
      source.warn(`a name is used twice; alternative ${id} is ${quoted(name)}`);
    taken.add(name);
    return name;
  });
}

const REFUSAL = /^(no|not|never|conflicts?|coi|cannot|reject(ed)?|disapproved?|unacceptable)\b/i;

/** "No", and all after it, are worth nothing. So is the last category, unless it is the only one. */
function categoryScores({ categoryNames }: Ballots, places: number, source: Source): number[] {
  const names = range(places).map((at) => categoryNames.get(at + 1) ?? '');
  const refusal = names.findIndex((name) => REFUSAL.test(name));
  const top = refusal < 0 ? Math.max(1, places - 1) : refusal;
  const later =
    refusal < 0 ? undefined : names.slice(top).find((name) => name && !REFUSAL.test(name));
  if (later) {
    source.fail(
      `the category ${quoted(later)} comes after ${quoted(names[top]!)}; say what each is worth with --scores`,
    );
  }
  return range(places).map((place) => Math.max(0, top - place));
}

/** By voter. A conflict is written by leaving the good out of every category, or has one of its own. */
function barsIn(
  rows: readonly { count: number; groups: readonly Goods[] }[],
  { names, categoryNames }: Ballots,
  source: Source,
): Goods[] {
  source.checkLimit('goods in all bids together', rows.length * names.size);
  const goods = range(names.size);
  return rows.flatMap(({ count, groups }) => {
    const allowed = new Set(
      groups.filter((_, at) => !/^(conflict|coi\b)/i.test(categoryNames.get(at + 1) ?? '')).flat(),
    );
    return new Array<Goods>(count).fill(goods.filter((good) => !allowed.has(good)));
  });
}

export function readPrefLib(source: Source, statedScores?: readonly number[]): Scenario {
  source.checkCount('rows in a file', /^./gm);
  const isOld = /^\s*\d+[ \t]*\n/.test(source.text);
  const ballots = isOld ? readBefore2022(source) : readCurrent(source);
  const ids = [...ballots.names.keys()].sort((a, b) => a - b);
  const goodOf = new Map(ids.map((id, good) => [id, good]));
  const isOrder = ballots.categories === undefined;
  let [voters, bids, longest] = [0, 0, 0];
  const rows = ballots.rows.map((row) => {
    if (!/^\d+$/.test(row.count))
      source.fail(`${quoted(row.count)} is not a count of voters`, row.line);
    const count = Number(row.count);
    // An empty category still is one, and the old format wrote categories as orders.
    const groups = groupsOf(row, goodOf, source).filter(
      (goods) => !isOrder || isOld || goods.length > 0,
    );
    if (ballots.isComplete && groups.flat().length < ids.length)
      source.fail(
        'this order leaves out alternatives, which its DATA TYPE forbids; is the file cut short?',
        row.line,
      );
    if (ballots.categories && groups.length !== ballots.categories) {
      source.fail(`this row has ${groups.length} categories, not ${ballots.categories}`, row.line);
    }
    source.checkLimit('bidders', (voters += count), row.line);
    source.checkLimit('bids', (bids += count * groups.flat().length), row.line);
    longest = Math.max(longest, groups.length);
    return { count, groups };
  });
  if (voters === 0 || ids.length === 0) source.fail('the file has no voters, or no alternatives');
  if (ballots.voters && ballots.voters.count !== voters) {
    source.fail(
      `the file says ${ballots.voters.count} voters, but holds ${voters}; if it is not cut short, mend this number`,
      ballots.voters.line,
    );
  }

  const places = ballots.categories || longest;
  const hasEmptyGroups = rows.some(({ groups }) => groups.some((goods) => goods.length === 0));
  if (isOrder && hasEmptyGroups && !statedScores) {
    const falling = (top: number): string => String(range(places).map((place) => top - place));
    source.fail(
      `empty groups show that these are categories; give --scores ${falling(places - 1)} if the last means "no", or else --scores ${falling(places)}`,
    );
  }
  const scores =
    isOrder && !hasEmptyGroups
      ? scoresFor(places, source, statedScores)
      : (statedScores ?? categoryScores(ballots, places, source));
  if (scores.length < places)
    source.fail(
      `--scores gives ${scores.length} scores for ${places} categories; give one for each`,
    );
  const singles = ids.map((_, good) => [good]);
  const types = rows.flatMap(({ count, groups }) => {
    const type: Bids = groups.flatMap((goods, place) =>
      scores[place] ? goods.map((good) => ({ goods: singles[good]!, value: scores[place]! })) : [],
    );
    return new Array<Bids>(count).fill(type);
  });
  const barred = isOrder && !hasEmptyGroups ? [] : barsIn(rows, ballots, source);
  return scenarioOf({
    ...(barred.some(({ length }) => length > 0) && { barred }),
    name: nameFromFile(source.file),
    goodNames: distinctNames(ids, ballots, source),
    bidders: types.map((type, at) => truthfulBidder(`voter-${at + 1}`, type)),
    scores,
    declarations: isOrder ? 'rankings' : 'bids',
    // Nobody can inspect a preference, and a verifier would make a gameable rule look safe.
    verifier: NO_VERIFIER,
  });
}
