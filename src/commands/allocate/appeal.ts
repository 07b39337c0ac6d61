// Why one bidder did not get each good that she would rather have. It is read off the final
// allocation, since whoever pushed her out may have lost the place too, and it names nobody else.
import type { Detail } from '../../formats/table/people.js';
import { Names } from '../../formats/table/names.js';
import { clashOf } from '../../market/demand/clashes.js';
import type { Market } from '../../market/model/auction.js';
import { sum, type Bid } from '../../market/model/bids.js';
import { choicesIn, isShut, placesIn } from '../../market/model/placement.js';
import { groupIndices, prioritiesInForce } from '../../market/model/priorities.js';
import { Stock } from '../../market/model/stock.js';
import { openPartOf } from '../../market/placing/open-part.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { openHolders } from '../../market/terms/reserves.js';
import { picked } from '../../market/terms/term.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import { namedSet } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { turnsIn } from '../../mechanisms/parts/lottery.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { drawAllocation } from './allocate.js';
import type { Appeal, CutOff, Obstacle } from './document.js';
import { namedAwards } from './figures.js';

/** What the rule's steps show of how it went. */
interface Course {
  turns?: number[];
  hasRounds: boolean;
  /** The goods that she could not take without putting a minimum out of reach. */
  readonly needed: Set<number>;
}

/** One of the things by which the rule ranks those who ask for a good. Lower comes first. */
interface Key {
  readonly by: CutOff['by'];
  readonly of: (bidder: number) => number;
  readonly shown?: (bidder: number) => number;
}

function keysOf(
  market: Market,
  mechanism: Mechanism,
  good: number,
  { turns }: Course,
  valueOf: (bidder: number) => number,
): Key[] {
  if (!isBuiltIn(mechanism)) return [];
  const { supports, claims, name } = mechanism;
  const tie: Key[] = turns
    ? [{ by: 'ticket', of: (bidder) => turns[bidder]! + 1 }]
    : market.ties === 'lottery'
      ? []
      : [{ by: 'listed-order', of: (bidder) => bidder + 1 }];
  if (name === 'greedy' && !market.wants)
    return [{ by: 'value', of: (bidder) => -valueOf(bidder), shown: valueOf }, ...tie];
  if (!supports?.priorities) return claims?.needsNoVerifier ? tie : [];
  const row = prioritiesInForce(market.supply.length, market)[good];
  if (!row) return tie;
  const shown = (bidder: number): number => row.filter((level) => level < row[bidder]!).length + 1;
  return [{ by: 'priority', of: (bidder) => row[bidder]!, shown }, ...tie];
}

/** What puts her behind all of `holders`, if anything does. */
function cutOffAmong(
  holders: readonly number[],
  her: number,
  keys: readonly Key[],
  columns: readonly Detail[],
): CutOff | undefined {
  const decider = (a: number, b: number): Key | undefined => keys.find(({ of }) => of(a) !== of(b));
  const isBehind = (a: number, b: number): boolean =>
    (decider(a, b)?.of(a) ?? 0) > (decider(a, b)?.of(b) ?? 0);
  const last = holders.reduce((worst, other) => (isBehind(other, worst) ? other : worst));
  if (!isBehind(her, last)) return undefined;
  const key = decider(her, last)!;
  const { by, of, shown = of } = key;
  return {
    by,
    last: shown(last),
    hers: shown(her),
    ...(key !== keys[0] && { tiedOn: keys[0]!.by }),
    ...(by === 'priority' &&
      columns.length > 0 && {
        columns: columns.map(({ header, cells }) => ({
          header,
          last: cells[last] ?? '',
          hers: cells[her] ?? '',
        })),
      }),
  };
}

export function appealOf(
  scenario: Scenario,
  market: Market,
  mechanism: Mechanism,
  name: string,
  details: readonly Detail[],
): Appeal {
  const { bidderNames, goodNames, supply, groups } = market;
  const her = new Names(bidderNames).find(name);
  if (her === undefined) throw new InputError(`--why: ${unknownName('bidder', name, bidderNames)}`);
  if (mechanism.nondeterministic)
    throw new InputError(
      '--why explains one result, which a nondeterministic rule cannot give again',
    );
  const course: Course = { hasRounds: false, needed: new Set() };
  const { awards, seed } = drawAllocation(scenario, market, mechanism, (step) => {
    if (step.kind === 'drawn-order') course.turns = turnsIn(step.bidders);
    if (step.kind === 'round') course.hasRounds = true;
    if (step.kind === 'refused' && step.reason === 'minimums' && step.bidder === her)
      course.needed.add(step.bid.goods[0]!);
  });
  if (seed !== undefined && scenario.leavesSeedOpen)
    throw new InputError(
      'chance decides this allocation, so --why needs the --seed that came with it',
    );

  const [award, hers] = [awards[her]!, awards[her]?.goods ?? []];
  const [stock, holders, lists] = [
    Stock.after(market, awards),
    openHolders(market, awards),
    openPartOf(market).bids,
  ];
  // She could move on her own place.
  if (award && !market.wants?.some((count) => count > 1)) stock.putBack(award);
  const groupOf = groupIndices(supply.length, groups);
  const roundOf = (bidder: number, goods: readonly number[]): number =>
    lists[bidder]!.findIndex((bid) => goods.includes(bid.goods[0]!));
  const room = market.wants?.[her] ?? 1;

  function fullness(bid: Bid, good: number, isGroup: boolean): Obstacle {
    const group = isGroup ? groups![groupOf[good]!]! : undefined;
    const goods = group?.goods ?? [good];
    const open = picked(holders, goods)
      .flat()
      .filter((other) => other !== her);
    const taken = sum(goods.map((each) => supply[each]! - stock.units[each]!));
    const heldBy = (other: number): number[] =>
      awards[other]!.goods.filter((each) => goods.includes(each));
    const asked = open.filter((other) => roundOf(other, heldBy(other)) >= 0);
    const rivals =
      course.hasRounds && mechanism.supports?.priorities
        ? asked.filter((other) => roundOf(other, heldBy(other)) >= roundOf(her!, [good]))
        : asked;
    const keys = keysOf(
      market,
      mechanism,
      good,
      course,
      (other) => (other === her ? bid : awards[other]!).value,
    );
    const cutOff =
      rivals.length > 0
        ? cutOffAmong(
            rivals,
            her!,
            keys,
            details.filter(({ isPriority }) => isPriority),
          )
        : undefined;
    return {
      reason: group ? 'group-full' : 'full',
      good: goodNames[good]!,
      group: group?.name,
      places: group?.capacity ?? supply[good]!,
      setAside:
        taken -
        open.length -
        (goods.some((each) => room > 1 && hers.includes(each))
          ? goods.filter((each) => hers.includes(each)).length
          : 0),
      ...(rivals.length === 0 && asked.length > 0 && { inEarlierRounds: true }),
      cutOff,
    };
  }

  function obstacleTo(bid: Bid): Obstacle {
    const named = (reason: 'barred' | 'closed' | 'clash', good: number): Obstacle => ({
      reason,
      good: goodNames[good]!,
    });
    const first = bid.goods[0]!;
    const bar = bid.goods.find((good) => market.barred?.[her!]!.includes(good));
    if (bar !== undefined) return named('barred', bar);
    if ((market.fixed?.[her!]!.length ?? 0) >= room) return { reason: 'fixed' };
    const clash = room > 1 ? clashOf(first, hers, market.clashes) : undefined;
    if (clash !== undefined) return named('clash', clash);
    const shortage = stock.shortage(bid);
    if (shortage?.reason === 'closed') return named('closed', shortage.good);
    if (isShut(market, Stock.after(market, awards), first))
      return { reason: 'not-opened', min: market.minimums![first]! };
    if (course.needed.has(first)) return { reason: 'minimums' };
    if (shortage) return fullness(bid, shortage.good, shortage.reason === 'group-full');
    const isNeeded = hers.some((own) => isAtMinimum(own, first));
    return { reason: isNeeded ? 'minimums' : 'rule' };
  }

  /** Would her move from one good to the other leave it, or its group, short? */
  function isAtMinimum(from: number, to: number): boolean {
    const holding = (goods: readonly number[]): number =>
      sum(awards.map((each) => each?.goods.filter((good) => goods.includes(good)).length ?? 0));
    const group = groupOf[from] === groupOf[to] ? undefined : groups?.[groupOf[from]!];
    const mayEmpty = holding([from]) === 1 && market.mayClose?.[from];
    return (
      room === 1 &&
      ((holding([from]) <= (market.minimums?.[from] ?? 0) && !mayEmpty) ||
        (group !== undefined && holding(group.goods) <= (group.min ?? 0)))
    );
  }

  const held = choicesIn(market, her, award);
  const worstHeld = held.length < room ? 0 : Math.min(...held.map(({ value }) => value));
  const placeOf = market.scores && placesIn(market.scores);
  const longest = market.form?.length?.[1] ?? Infinity;
  return {
    bidder: bidderNames[her]!,
    seed,
    award:
      namedAwards(
        market,
        awards.map((each, at) => (at === her ? each : null)),
      )[0] ?? null,
    answered: market.bids[her]!.length > 0,
    betterChoices: market.bids[her]!.slice(0, longest)
      .filter((bid) => bid.value > worstHeld && !held.includes(bid))
      .map((bid) => ({
        ...namedSet(bid, goodNames),
        ...(placeOf && { rank: placeOf(bid) + 1 }),
        ...obstacleTo(bid),
      })),
  };
}
