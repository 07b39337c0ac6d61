// Why one bidder did not get each good that she would rather have. It is read off the final
// allocation, since whoever pushed her out may have lost the place too, and it names nobody else.
import { Names } from '../../formats/table/names.js';
import type { Detail } from '../../formats/table/people.js';
import { clashOf } from '../../market/demand/clashes.js';
import type { Market } from '../../market/model/auction.js';
import { sum, type Bid } from '../../market/model/bids.js';
import { choicesIn, isShut, placesIn } from '../../market/model/placement.js';
import { groupIndices, prioritiesInForce } from '../../market/model/priorities.js';
import { Stock } from '../../market/model/stock.js';
import { anyWantsSeveral } from '../../market/model/terms.js';
import { awardOn, openPartOf } from '../../market/placing/open-part.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { breachesOf } from '../../market/terms/registry.js';
import { openHolders } from '../../market/terms/reserves.js';
import { picked } from '../../market/terms/term.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import { namedSet } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { listingPriority, turnsIn } from '../../mechanisms/parts/market-order.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { drawAllocation } from './allocate.js';
import type { Appeal, CutOff, PlacementObstacle } from './document.js';
import { namedAwards } from './figures.js';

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
  turns: readonly number[] | undefined,
  valueOf: (bidder: number) => number,
): Key[] {
  if (!isBuiltIn(mechanism)) return [];
  const { supports, claims } = mechanism;
  const tie: Key[] = turns
    ? [{ by: 'ticket', of: (bidder) => turns[bidder]! + 1 }]
    : market.ties === 'lottery'
      ? []
      : [{ by: 'listed-order', of: (bidder) => bidder + 1 }];
  const row = supports?.priorities
    ? prioritiesInForce(market.supply.length, market)[good]
    : mechanism.followsOrder && listingPriority(market);
  const shown = (bidder: number): number =>
    row!.filter((level) => level < row![bidder]!).length + 1;
  const order: Key[] = row
    ? [{ by: 'priority', of: (bidder) => row[bidder]!, shown }, ...tie]
    : tie;
  if (claims?.priority === 'bids' && !market.wants)
    return [{ by: 'value', of: (bidder) => -valueOf(bidder), shown: valueOf }, ...order];
  return (supports?.priorities ?? claims?.needsNoVerifier) ? order : [];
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
    ...(key !== keys[0] && { tiedOn: keys[keys.indexOf(key) - 1]!.by }),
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
  let turns: number[] | undefined;
  let hasRounds = false;
  /** The goods that she could not take without putting a minimum out of reach. */
  const needed = new Set<number>();
  const { awards, seed } = drawAllocation(scenario, market, mechanism, (step) => {
    if (step.kind === 'drawn-order') turns = turnsIn(step.bidders);
    if (step.kind === 'round') hasRounds = true;
    if (step.kind === 'refused' && step.reason === 'minimums' && step.bidder === her)
      needed.add(step.bid.goods[0]!);
  });
  if (seed !== undefined && scenario.leavesSeedOpen)
    throw new InputError(
      'chance decides this allocation, so --why needs the --seed that came with it',
    );

  const [award, hers] = [awards[her]!, awards[her]?.goods ?? []];
  const stock = Stock.after(market, awards);
  const holders = openHolders(market, awards);
  const lists = openPartOf(market).bids;
  // Moving would free her own place.
  if (award && !anyWantsSeveral(market)) stock.putBack(award);
  const groupOf = groupIndices(supply.length, groups);
  const roundOf = (bidder: number, goods: readonly number[]): number =>
    lists[bidder]!.findIndex((bid) => goods.includes(bid.goods[0]!));
  const room = market.wants?.[her] ?? 1;

  function fullness(bid: Bid, good: number, isGroup: boolean): PlacementObstacle {
    const group = isGroup ? groups![groupOf[good]!]! : undefined;
    const goods = group?.goods ?? [good];
    const open = picked(holders, goods)
      .flat()
      .filter((other) => other !== her);
    const taken = sum(goods.map((each) => supply[each]! - stock.units[each]!));
    const own = room > 1 ? hers.filter((each) => goods.includes(each)).length : 0;
    const heldBy = (other: number): number[] =>
      awards[other]!.goods.filter((each) => goods.includes(each));
    const asked = open.filter((other) => roundOf(other, heldBy(other)) >= 0);
    const rivals =
      hasRounds && mechanism.supports?.priorities
        ? asked.filter((other) => roundOf(other, heldBy(other)) >= roundOf(her!, [good]))
        : asked;
    const valueOf = (other: number): number => (other === her ? bid : awards[other]!).value;
    const keys = keysOf(market, mechanism, good, turns, valueOf);
    const columns = details.filter(({ isPriority }) => isPriority);
    return {
      reason: group ? 'group-full' : 'full',
      good: goodNames[good]!,
      group: group?.name,
      places: group?.capacity ?? supply[good]!,
      setAside: taken - open.length - own,
      ...(own > 0 && { hers: own }),
      ...(rivals.length === 0 && asked.length > 0 && { inEarlierRounds: true }),
      cutOff: rivals.length > 0 ? cutOffAmong(rivals, her!, keys, columns) : undefined,
    };
  }

  function obstacleTo(bid: Bid): PlacementObstacle {
    const named = (reason: 'barred' | 'closed' | 'clash', good: number): PlacementObstacle => ({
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
    if (needed.has(first)) return { reason: 'minimums' };
    if (shortage) return fullness(bid, shortage.good, shortage.reason === 'group-full');
    return { reason: isNeeded(first) ? 'minimums' : 'rule' };
  }

  /** Would she leave a minimum short by taking this good, whichever of hers she gave up for it? */
  function isNeeded(good: number): boolean {
    const valueOf = (each: number): number => awardOn([each], market.bids[her!]!)!.value;
    const worse = hers.filter((own) => valueOf(own) < valueOf(good));
    const leavesShort = (own: number): boolean => {
      const moved = { goods: [...hers.filter((each) => each !== own), good], value: 0 };
      return breachesOf(market, awards.with(her!, moved)).some(
        ({ field }) => field === 'minimums' || field === 'groups',
      );
    };
    return hers.length === room && worse.length > 0 && worse.every(leavesShort);
  }

  const held = choicesIn(market, her, award);
  const worstHeld = held.length < room ? 0 : Math.min(...held.map(({ value }) => value));
  const placeOf = market.scores && placesIn(market.scores);
  const longest = market.form?.length?.[1] ?? Infinity;
  const onlyHers = awards.map((each, at) => (at === her ? each : null));
  return {
    bidder: bidderNames[her]!,
    seed,
    award: namedAwards(market, onlyHers)[0] ?? null,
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
