import { monotone, sameBids } from '../../market/model/bids.js';
import { forEachBranch } from '../../market/chance/branches.js';
import { declarationSpaceOf, legalise } from '../../market/model/declarations.js';
import { noFindings } from '../findings.js';
import { isType, within, type Domain } from '../generated/domain.js';
import { hunt } from '../generated/hunt.js';
import { judge, type Case, type Court, type Ruling } from '../judge.js';
import { certain, gainOver, playFor } from '../outcome.js';
import { simplerCases, simplerLies } from './candidates.js';
import { isSimpler } from './simplicity.js';

const COIN_SEARCH_BRANCHES = 32;
const FRESH_STARTS = 8;

/** Work is counted in runs of the rule, so that the result is the same on any machine. */
function metered(court: Court, runs: number): Court & { isSpent(): boolean } {
  let left = runs;
  return {
    ...court,
    allocate(auction, coins) {
      left--;
      return court.allocate(auction, coins);
    },
    isSpent: () => left <= 0,
  };
}

/** Takes the first simpler candidate that still convicts, until there is none. */
function descend(
  start: Ruling,
  candidatesOf: (current: Case) => Iterable<Case | undefined>,
  convict: (candidate: Case) => Ruling | undefined,
  isSpent: () => boolean,
): Ruling {
  let current = start;
  search: while (!isSpent()) {
    const seen = new Set<string>();
    for (const candidate of candidatesOf(current)) {
      if (!candidate || !isSimpler(candidate, current)) continue;
      const { market, lie, draws, bidder } = candidate;
      const key = JSON.stringify([market === start.market || market, lie, draws, bidder]);
      if (seen.size === seen.add(key).size) continue;
      const ruling = convict(candidate);
      if (ruling && isSimpler(ruling, current)) {
        current = ruling;
        continue search;
      }
      if (isSpent()) break;
    }
    break;
  }
  return current;
}

function withLegalLie(suspect: Case): Case | undefined {
  const { market, bidder } = suspect;
  const lie = legalise(suspect.lie, declarationSpaceOf(market, bidder));
  return sameBids(lie, market.bids[bidder]!) ? undefined : { ...suspect, lie };
}

function* mapped<T, U>(items: Iterable<T>, change: (item: T) => U): Generator<U> {
  for (const item of items) yield change(item);
}

/** In the user's own market only the lie may change, and it must gain as much as before. */
export function shrinkLie(start: Ruling, court: Court, runs: number): Ruling {
  const limited = metered(court, runs);
  const convict = (candidate: Case): Ruling | undefined => {
    const ruling = judge(candidate, limited);
    return ruling.gain >= start.gain * (ruling.samples ? 0.9 : 1 - 1e-12) ? ruling : undefined;
  };
  return descend(
    start,
    (current) => mapped(simplerLies(current), withLegalLie),
    convict,
    () => limited.isSpent(),
  );
}

/** Repairs a candidate, or refuses it if it leaves the domain or its types break the public facts. */
function validIn(domain: Domain, suspect: Case): Case | undefined {
  const knownSets = suspect.market.knownSets?.map((sets) => [
    ...new Map(
      sets.filter((goods) => goods.length > 0).map((goods) => [goods.join(), goods]),
    ).values(),
  ]);
  const draft = { ...suspect.market, knownSets };
  const bids = draft.bids.map((type, bidder) => {
    const latitude = declarationSpaceOf(draft, bidder);
    return legalise(monotone(legalise(type, latitude)), latitude);
  });
  const market = { ...draft, bids };
  const fits =
    within(bids.length, domain.bidders) &&
    within(market.supply.length, domain.goods) &&
    market.supply.every((units) => within(units, domain.supply)) &&
    (market.scores ?? []).every((score, at, all) => score < (all[at - 1] ?? Infinity)) &&
    bids.every((type, bidder) => isType(type, market, bidder, domain.values));
  return fits ? withLegalLie({ ...suspect, market }) : undefined;
}

/** A smaller market may ask for other coins, so those are searched again. */
function convictOnAnyCoins(suspect: Case, court: Court): Ruling | undefined {
  const ruling = judge(suspect, court);
  if (ruling.gain > 0) return ruling;
  if (ruling.draws.length === 0) return undefined;
  const { market, bidder, lie } = suspect;
  const type = market.bids[bidder]!;
  const play = playFor(market, bidder, court.allocate);
  let draws: Case['draws'] | undefined;
  forEachBranch(
    (coins) => gainOver(play(type, coins)?.value ?? 0, type, certain(lie, play(lie, coins)), court),
    (gain, branch) => (draws ??= gain > 0 ? [...branch.draws()] : undefined),
    COIN_SEARCH_BRANCHES,
  );
  const again = draws && judge({ ...suspect, draws }, court);
  return again && again.gain > 0 ? again : undefined;
}

/**
 * Fewest bidders, then goods, then bids, then the roundest numbers. Small steps get stuck where two
 * things must change at once, so it also hunts afresh among markets no larger than its best.
 */
export function shrinkCase(
  start: Ruling,
  domain: Domain,
  court: Court,
  runs: number,
  onBetter?: (best: Ruling) => void,
): Ruling {
  const limited = metered(court, runs);
  const isSpent = (): boolean => limited.isSpent();
  let best = start;
  function keep(ruling: Ruling | undefined): Ruling | undefined {
    if (ruling && isSimpler(ruling, best)) {
      best = ruling;
      onBetter?.(best);
    }
    return ruling;
  }
  const shrink = (ruling: Ruling): Ruling =>
    descend(
      ruling,
      (current) => mapped(simplerCases(current), (candidate) => validIn(domain, candidate)),
      (candidate) => keep(convictOnAnyCoins(candidate, limited)),
      isSpent,
    );

  shrink(start);
  for (let attempt = 0; attempt < FRESH_STARTS && !isSpent(); attempt++) {
    const [bidders, goods] = [best.market.bids.length, best.market.supply.length];
    const upTo = ([least]: Domain['goods'], most: number): Domain['goods'] => [
      least,
      Math.max(least, most),
    ];
    const smaller: Domain = {
      ...domain,
      bidders: upTo(domain.bidders, bidders - (attempt % 3 === 0 ? 1 : 0)),
      goods: upTo(domain.goods, goods - (attempt % 3 === 1 ? 1 : 0)),
    };
    const search = { domain: smaller, lies: Math.ceil(runs / 24), isFirstShard: true, isSpent };
    const found = keep(hunt(search, limited, noFindings()));
    if (found) shrink(found);
  }
  return best;
}
