// The Combinatorial Auction Test Suite's format: `id price good… #`, with dummy goods for "or".
import { range, type Bid, type Bids } from '../market/model/bids.js';
import { hasQuantities } from '../market/scenario/family.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../market/scenario/scenario.js';
import { InputError, quoted } from '../market/validation/errors.js';
import { LIMITS } from './limits.js';
import { readValue } from './numbers.js';
import { nameFromFile } from './scenario/read.js';
import type { Source } from './source.js';
import { TrueTypes } from './true-types.js';

const MULTI_UNIT =
  'this looks like a multi-unit file, in which a bid takes several units of a good; ' +
  'a CATS file is read only with one unit of each; for quantities, use a scenario or a table';

const ALL_GOODS = 'goods in all bids together';

/** The bids that share a dummy good. */
interface Alternatives {
  readonly bids: Bid[];
  readonly lines: number[];
}

function* statements(
  source: Source,
  mostWords?: number,
): Generator<{ words: string[]; line: number }> {
  for (const { text, line } of source.lines()) {
    const comment = text.indexOf('%');
    const content = comment < 0 ? text : text.slice(0, comment).trim();
    if (content) yield { words: content.split(/\s+/, mostWords), line };
  }
}

/** One line is not enough: a table's title may be "Bids 2024", and a CATS file may open with a typo. */
export function looksLikeCats(source: Source): boolean {
  let [seen, fitting] = [0, 0];
  for (const { words } of statements(source, 10_000)) {
    if (/^((goods|bids|dummy) [^\s:,;]+|\d+ [^\s,;]+ .*#)$/i.test(words.join(' '))) fitting++;
    if (++seen === 5) break;
  }
  return fitting >= 2 || (fitting === 1 && seen === 1);
}

function readBid(
  words: string[],
  goodCount: number,
  source: Source,
  line: number,
): { bid: Bid; dummy: number | undefined } {
  const last = words.pop()!;
  if (!last.endsWith('#'))
    source.fail('a bid is "id price good… #", and this one has no "#" at its end', line);
  if (last !== '#') words.push(last.slice(0, -1));
  const value = readValue(words[1] ?? '', source, line);
  const goods: number[] = [];
  let dummy: number | undefined;
  for (const word of words.slice(2)) {
    if (/^\d+[:x*]\d+$/.test(word)) source.fail(MULTI_UNIT, line);
    if (!/^-?\d{1,15}$/.test(word)) source.fail(`${quoted(word)} is not a good’s number`, line);
    const good = Number(word) + 0;
    if (good >= 0 && good < goodCount) goods.push(good);
    else if (dummy === undefined) dummy = good;
    else {
      const why = 'a bidder can only be one list of alternatives';
      source.fail(`this bid has two dummy goods (${dummy} and ${good}), but ${why}`, line);
    }
  }
  if (goods.length === 0) source.fail('this bid names no real good', line);
  goods.sort((a, b) => a - b);
  const repeated = goods.find((good, at) => good === goods[at - 1]);
  if (repeated !== undefined) source.fail(`good ${repeated} is given twice: ${MULTI_UNIT}`, line);
  // The copy drops the spare room that `push` leaves, which a million bids would feel.
  return { bid: { goods: goods.slice(), value }, dummy };
}

/** A set that one bidder repeats keeps its higher price. */
function withoutRepeats(bids: Bids): Bids {
  const bySet = new Map<string, Bid>();
  for (const bid of bids) {
    const key = bid.goods.join();
    if (bid.value > (bySet.get(key)?.value ?? -1)) bySet.set(key, bid);
  }
  return [...bySet.values()];
}

export function readCats(source: Source): Scenario {
  source.checkCount('bids', /^[ \t]*\d/gm);
  if (source.text.length > 2 * LIMITS[ALL_GOODS]) source.checkCount(ALL_GOODS, /[ \t]\d+(?=\s)/g);
  const header = new Map<string, { count: number; line: number }>();
  // A bid with no dummy stands alone, because a million one-item lists would double the memory.
  const entries: (Bid | Alternatives)[] = [];
  const byDummy = new Map<number, Alternatives>();
  let bidCount = 0;

  for (const { words, line } of statements(source)) {
    if (!/^\d+$/.test(words[0]!)) {
      const keyword = words[0]!.toLowerCase();
      if (/^(maximums?|units|quantities|supply)$/.test(keyword)) source.fail(MULTI_UNIT, line);
      if (!/^(goods|bids|dummy)$/.test(keyword)) {
        source.fail(`expected goods, bids, dummy or a bid’s id, not ${quoted(words[0]!)}`, line);
      }
      if (words.length !== 2 || !/^\d+$/.test(words[1]!)) {
        source.fail(`"${keyword}" must be followed by one whole number`, line);
      }
      if (header.has(keyword)) source.fail(`"${keyword}" is given twice`, line);
      header.set(keyword, { count: Number(words[1]), line });
      if (keyword === 'goods') source.checkLimit('goods', Number(words[1]), line);
      continue;
    }
    const goods = header.get('goods') ?? source.fail('"goods N" must come before the bids', line);
    // A bare row of numbers before the bids lists the units of each good.
    if (
      bidCount === 0 &&
      words.length === goods.count &&
      words.every((word) => /^\d+$/.test(word))
    ) {
      source.fail(`this line has no "#" at its end; ${MULTI_UNIT}`, line);
    }
    bidCount++;
    const { bid, dummy } = readBid(words, goods.count, source, line);
    const group = dummy === undefined ? undefined : byDummy.get(dummy);
    if (group) {
      source.checkLimit('bids of one bidder', group.bids.push(bid), line);
      group.lines.push(line);
    } else if (dummy === undefined) entries.push(bid);
    else entries.push(byDummy.set(dummy, { bids: [bid], lines: [line] }).get(dummy)!);
  }

  if (bidCount === 0) source.fail('the file has no bids');
  const promised = header.get('bids');
  if (promised && promised.count !== bidCount) {
    source.warn(`the file says "bids ${promised.count}", but holds ${bidCount}`, promised.line);
  }
  const goodNames = range(header.get('goods')!.count).map(String);
  const trueTypes = new TrueTypes(goodNames);
  const bidders = entries.map((entry, at) => {
    const name = `bidder-${at + 1}`;
    if (!('bids' in entry)) return truthfulBidder(name, [entry]);
    const bids = withoutRepeats(entry.bids);
    const lineOf = (bid: number): number | undefined => entry.lines[entry.bids.indexOf(bids[bid]!)];
    return truthfulBidder(name, trueTypes.read(name, bids, lineOf));
  });
  trueTypes.warn(source);
  return scenarioOf({ name: nameFromFile(source.file), goodNames, bidders });
}

/** Bidders with no bids leave no trace in this format. */
export function writeCats(scenario: Scenario): string {
  const { goodNames, bidders } = scenario;
  if (hasQuantities(scenario))
    throw new InputError('the CATS format has no place for units; write csv, yaml or json');
  const rows: string[] = [];
  let dummies = 0;
  for (const { types } of bidders) {
    const bids = types[0]!;
    const dummy = bids.length > 1 ? [goodNames.length + dummies++] : [];
    for (const { goods, value } of bids) {
      rows.push([rows.length, value, ...goods, ...dummy, '#'].join('\t'));
    }
  }
  return `goods ${goodNames.length}\nbids ${rows.length}\ndummy ${dummies}\n\n${rows.join('\n')}\n`;
}
