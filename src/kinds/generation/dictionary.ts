// Markets that are built around the numbers and names in a rule's own code, as a fuzzer uses a
// dictionary. Most are small markets padded with idle bidders and goods: those reach a size or an
// index that the code tests for, yet are cheap to run and easy to find a lie in.
import type { Random } from '../../market/chance/random.js';
import { factsOf, powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { goodsFrom, monotone, range, type Bid } from '../../market/model/bids.js';
import { knownBundlesOf, publicSets, wellFormed } from '../../market/model/declarations.js';
import type { Deviation } from '../../market/model/deviation.js';
import { isNew } from '../../market/model/lists.js';
import type { MarketKind } from '../kind.js';
import { withUnits } from '../lies/units.js';
import { mapSets, mapValues, withBidders, withGoods } from '../shrinking/changes.js';
import {
  exactly,
  isPlainName,
  within,
  type Domain,
  type DrawnMarket,
  type Span,
} from './domain.js';
import { around } from './scales.js';

export interface Dictionary {
  readonly numbers: readonly number[];
  readonly words: readonly string[];
}

/** A rule that takes cubic time, or gives every unit a row, still answers at these sizes. */
export const LARGEST_FROM_CODE = { bidders: 400, goods: 400, supply: 10_000, maxBids: 64 };

// Numbers that matter to masks, bytes and decimal digits, though the code may never spell them out.
const UNWRITTEN = [10, 16, 32, 64, 256];
const SMALL = { bidders: 6, goods: 6 };
// Few goods in small sets, so that the two whose keys collide are often both asked for.
const COLLIDING = { bidders: [2, 6], goods: [3, 5] } as const;
const [SHARE_COLLIDING, SHARE_FILLED, SHARE_CROWDED] = [0.2, 0.08, 0.25];
const VALUES: Span = [1e-12, 1e15];

interface Context {
  readonly dictionary: Dictionary;
  readonly domain: Domain;
  readonly random: Random;
}

function wholeNumbersIn({ numbers }: Dictionary, span: Span): number[] {
  return numbers.filter((number) => Number.isInteger(number) && within(number, span));
}

/** One of the code's numbers, or one just above it, or its double. */
function drawCount({ dictionary, random }: Context, [least, most]: Span): number {
  const written = wholeNumbersIn(dictionary, [least, most]);
  const number = random.pick(written.length > 0 && random.chance(0.85) ? written : UNWRITTEN);
  const count = random.pick([
    number,
    number,
    number,
    number + 1,
    number + 1,
    number + 3,
    2 * number,
  ]);
  return Math.min(most, count);
}

function drawBase({ dictionary, random }: Context): number {
  const written = wholeNumbersIn(dictionary, [8, 130]);
  const others = written.length > 0 && random.chance(0.7) ? written : UNWRITTEN.slice(0, 4);
  return random.chance(0.4) ? 10 : random.pick(others);
}

/** Indices whose keys collide when they are joined: 1 and 2 read as 12 in decimal, and so in any base. */
function collidingPlaces(context: Context, base = drawBase(context)): number[] {
  const { random } = context;
  const low = random.pick([0, 1, 1]);
  const high = low + random.between(1, 2);
  const joined = [low * base + high, (low + 1) * base + high, base + low, base + high];
  return [low, high, ...random.shuffled(joined)];
}

/** Where each of `count` items goes in a longer row. Undefined is a place for padding. */
function drawRow(
  count: number,
  most: number,
  colliding: readonly number[],
  context: Context,
): (number | undefined)[] {
  const { random } = context;
  const wanted = [...new Set(colliding)].filter((at) => at < most).slice(0, count);
  const length = Math.max(
    count,
    wanted.length > 0 ? Math.max(...wanted) + 1 : drawCount(context, [7, most]),
  );
  const places = new Set(wanted);
  const shareAtEnd = random.pick([0, 0.5, 0.5, 1]);
  const isScattered = random.chance(0.3);
  for (let [first, last] = [0, length - 1]; places.size < count;)
    places.add(isScattered ? random.below(length) : random.chance(shareAtEnd) ? last-- : first++);
  const sorted = [...places].sort((a, b) => a - b);
  return range(length).map((place) => (places.has(place) ? sorted.indexOf(place) : undefined));
}

const alone = (market: Market): Deviation => ({ market, members: [], draws: [] });

type Twist = (drawn: DrawnMarket, context: Context) => DrawnMarket;

/** The padding is idle, or now and then a crowd that bids as the last bidder does. */
function spreadBidders(
  { market, drawValue }: DrawnMarket,
  context: Context,
  colliding: readonly number[],
): DrawnMarket {
  const count = market.bids.length;
  const row = drawRow(count, LARGEST_FROM_CODE.bidders, colliding, context);
  const spread = withBidders(
    alone(market),
    row.map((bidder) => bidder ?? count - 1),
  ).market;
  if (context.random.chance(0.15)) return { market: spread, drawValue };
  const idle = <T>(lists: readonly (readonly T[])[]): (readonly T[])[] =>
    lists.map((list, at) => (row[at] === undefined ? [] : list));
  const known = knownBundlesOf(spread);
  const sets = publicSets(known && idle(known), spread.quantities);
  return { market: { ...spread, bids: idle(spread.bids), ...sets }, drawValue };
}

function spreadGoods(
  { market, drawValue }: DrawnMarket,
  context: Context,
  colliding: readonly number[],
): DrawnMarket {
  const row = drawRow(market.supply.length, LARGEST_FROM_CODE.goods, colliding, context);
  // The padding copies the first good, whose bids land on the first copy and so are moved back.
  const [first, own] = [row.findIndex((good) => !good), row.indexOf(0)];
  const spread = withGoods(
    alone(market),
    row.map((good) => good ?? 0),
  );
  const moved = mapSets(spread, (goods) =>
    goodsFrom(goods.map((good) => (good === first ? own : good))),
  );
  return { market: moved.market, drawValue };
}

const amongManyBidders: Twist = (drawn, context) =>
  spreadBidders(drawn, context, context.random.chance(0.3) ? collidingPlaces(context) : []);

const amongManyGoods: Twist = (drawn, context) => spreadGoods(drawn, context, []);

const withLargeSupply: Twist = ({ market, drawValue }, context) => {
  const { random } = context;
  const units = drawCount(context, [context.domain.supply[1] + 1, LARGEST_FROM_CODE.supply]);
  const chosen = random.below(market.supply.length);
  const share = units > LARGEST_FROM_CODE.goods ? 0 : random.pick([0, 0, 0.5]);
  const supply = market.supply.map((had, good) =>
    good === chosen || random.chance(share) ? units : had,
  );
  return { market: { ...market, supply }, drawValue };
};

/** One good's supply grows to a number, and a crowd that wants nothing else takes up the new units. */
const withFullGood: Twist = (drawn, context) => {
  const { market, drawValue } = drawn;
  const { random, domain } = context;
  const model = random.below(market.bids.length);
  const [best] = market.bids[model]!;
  if (!best) return drawn;
  const good = best.goods[0]!;
  const own = range(market.bids.length);
  const units = drawCount(context, [domain.supply[1] + 1, LARGEST_FROM_CODE.bidders - own.length]);
  const crowd = range(Math.max(0, units - market.supply[good]!)).map(() => model);
  const full = withBidders(alone(market), [...own, ...crowd]).market;
  const bids = full.bids.map((type, at) => (at < own.length ? type : [best]));
  return { market: { ...full, bids, supply: market.supply.with(good, units) }, drawValue };
};

/** Supplies grow to a few times a number, and some bids ask for exactly that many. */
const withMarkedUnits: Twist = ({ market, drawValue }, context) => {
  const { random } = context;
  const mark = drawCount(context, [2, LARGEST_FROM_CODE.supply / 4]);
  const supply = market.supply.map(() => random.between(mark, 3 * mark));
  const marked = (bid: Bid): Bid => {
    const isExact = random.chance(0.5);
    return withUnits(bid, () => (isExact ? mark : random.between(1, Math.ceil(1.5 * mark))));
  };
  const bids = market.bids.map((type) =>
    wellFormed(monotone(type.map(marked)), { goodCount: supply.length, maxBids: market.maxBids }),
  );
  const maxSetSize = 3 * mark * supply.length;
  const valueBound = Math.max(market.valueBound, factsOf(bids).valueBound);
  return { market: { ...market, supply, bids, maxSetSize, valueBound }, drawValue };
};

/** The whole market is rescaled so that one bid is worth a number, and lies come close to it too. */
const withMarkedValue: Twist = (drawn, { dictionary, random }) => {
  const marks = dictionary.numbers.filter((number) => within(number, VALUES));
  const values = drawn.market.bids.flat().map(({ value }) => value);
  if (marks.length === 0 || values.length === 0) return drawn;
  const [mark, pivot] = [random.pick(marks), random.pick(values)];
  const rescaled = (value: number): number => (value / pivot) * mark;
  const { market } = mapValues(alone(drawn.market), rescaled);
  if (market.scores && new Set(market.scores).size < market.scores.length) return drawn;
  return {
    market: { ...market, valueBound: powerOfTwoAbove(rescaled(market.valueBound)) },
    drawValue: () =>
      random.chance(0.5)
        ? rescaled(drawn.drawValue())
        : random.chance(0.5)
          ? mark
          : around(mark, random),
  };
};

/** A word at the start of a name, at its end, after a stem that others share, or as all of it. */
const SPELLINGS = [
  (word: string, number: number) => `${word}${number}`,
  (word: string, number: number) => `x${number}${word}`,
  (word: string, number: number) => `x${word}${number}`,
  (word: string, number: number) => word.replace(/\d/, String(number)),
];

/** Code that splits a name holds the separator apart from the word that it then looks for. */
function drawWord({ dictionary: { words }, random }: Context): string {
  const word = random.pick(words);
  const separators = words.filter((each) => /^[^\p{L}\p{N}]+$/u.test(each));
  if (separators.length === 0 || random.chance(0.5)) return word;
  return random.shuffled([word, random.pick(separators)]).join('');
}

/** Few of the code's words matter, so names mostly try one each. Some faults need two that are alike. */
function renamed(names: readonly string[], context: Context): string[] {
  const { random } = context;
  const draw = (): [(typeof SPELLINGS)[number], string] => [
    random.pick(SPELLINGS),
    drawWord(context),
  ];
  const common = random.chance(0.3) ? draw() : undefined;
  const share = random.pick([0.5, 1]);
  const taken = new Set<string>();
  return names.map((plain, at) => {
    const [spell, word] = common ?? draw();
    const name = random.chance(share) ? spell(word, at + 1).trim() : plain;
    return isPlainName(name) || !isNew(taken, name) ? plain : name;
  });
}

const withWordsInNames: Twist = ({ market, drawValue }, context) => {
  const roll = context.random.next();
  const bidderNames = roll < 0.75 ? renamed(market.bidderNames, context) : market.bidderNames;
  const goodNames = roll > 0.25 ? renamed(market.goodNames, context) : market.goodNames;
  return { market: { ...market, bidderNames, goodNames }, drawValue };
};

/** Sizes from the code, reached with no idle padding: for faults that need a full class or a long list. */
function filledCorner(context: Context): Domain {
  const { domain, random } = context;
  const roll = random.next();
  if (roll < 0.4) {
    const maxBids = drawCount(context, [domain.maxBids + 1, LARGEST_FROM_CODE.maxBids]);
    const goods = maxBids + random.below(3);
    const maxSetSize = random.chance(0.5) ? goods : domain.maxSetSize;
    return { ...domain, goods: exactly(goods), maxBids, maxSetSize };
  }
  const count = drawCount(context, [domain.supply[1] + 1, LARGEST_FROM_CODE.bidders]);
  if (roll < 0.7) return { ...domain, bidders: exactly(count) };
  const bidders = Math.min(LARGEST_FROM_CODE.bidders, count + random.between(1, count));
  return { ...domain, bidders: exactly(bidders), goods: [2, 3], supply: exactly(count) };
}

/** A key may join goods, or a bidder and a good: 1 with 12 reads as 11 with 2. */
export function drawColliding(kind: MarketKind, context: Context, base?: number): DrawnMarket {
  const { domain: usual, random } = context;
  const domain = { ...usual, ...COLLIDING, maxSetSize: Math.min(2, usual.maxSetSize) };
  const places = collidingPlaces(context, base);
  const drawn = spreadGoods(
    kind.drawMarket({ domain, reach: 1, mayRepeat: false, random }),
    context,
    places,
  );
  return random.chance(0.5) ? drawn : spreadBidders(drawn, context, places);
}

export function drawWithDictionary(kind: MarketKind, context: Context): DrawnMarket {
  const { dictionary, domain, random } = context;
  if (random.chance(SHARE_COLLIDING)) return drawColliding(kind, context);
  const isFilled = random.chance(SHARE_FILLED);
  const sizes: Domain = isFilled
    ? filledCorner(context)
    : { ...domain, bidders: [1, SMALL.bidders], goods: [1, SMALL.goods] };
  let drawn = kind.drawMarket({ domain: sizes, reach: 1, mayRepeat: false, random });
  const { quantities, knownSets } = drawn.market;
  const twists = [
    ...(quantities && !knownSets ? [withMarkedUnits] : []),
    ...(domain.values || domain.form ? [] : [withMarkedValue]),
    withLargeSupply,
    ...(dictionary.words.length > 0 ? [withWordsInNames] : []),
    random.chance(SHARE_CROWDED) ? withFullGood : amongManyBidders,
    amongManyGoods,
  ];
  const main = isFilled ? undefined : random.pick(twists);
  for (const twist of twists) {
    // Names cost nothing, and hide no other fault.
    const chance = twist === withWordsInNames ? 0.5 : isFilled ? 0 : 0.15;
    if (twist === main || random.chance(chance)) drawn = twist(drawn, context);
  }
  const { market } = drawn;
  // Rounding may have made two of her values equal.
  const bids = market.bids.map((type, at) =>
    type.length === 0 || kind.isType(type, market, at) ? type : [],
  );
  return { ...drawn, market: { ...market, bids } };
}
