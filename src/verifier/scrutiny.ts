// Which winners are picked for inspection, where that depends on what everybody won.
import { forEachBranch } from '../market/chance/branches.js';
import { RecordedCoins, type Coins } from '../market/chance/coins.js';
import { Random } from '../market/chance/random.js';
import { range, type Bid } from '../market/model/bids.js';
import type { InspectionRound, VerifierSettings } from '../market/scenario/scenario.js';

const MOST_BRANCHES = 256;
const DRAWS = 1000;

/** An award that knows whose it is, and how likely to be picked. That is worked out only if it is asked. */
export class WatchedAward implements Bid {
  declare readonly goods: Bid['goods'];
  declare readonly value: number;
  readonly #bidder: number;
  readonly #chances: () => Readonly<Record<number, number>>;

  constructor(award: Bid, bidder: number, chances: () => Readonly<Record<number, number>>) {
    Object.assign(this, award);
    [this.#bidder, this.#chances] = [bidder, chances];
  }

  get bidder(): number {
    return this.#bidder;
  }

  get chanceOfPick(): number {
    return this.#chances()[this.#bidder]!;
  }
}

export function isWatchedAlike(a: Bid | null, b: Bid | null): boolean {
  return (
    !(a instanceof WatchedAward && b instanceof WatchedAward) || a.chanceOfPick === b.chanceOfPick
  );
}

export function isSelective({ checks, external }: VerifierSettings): boolean {
  return checks !== undefined || external !== undefined;
}

/** The winners in the order of the target. Those in one list are equally suspect. */
function suspectsIn(
  { target }: VerifierSettings,
  { awards, catches }: InspectionRound,
): number[][] {
  const winners = range(awards.length).filter((bidder) => awards[bidder]);
  if (target === 'highest')
    return winners.sort((a, b) => awards[b]!.value - awards[a]!.value).map((bidder) => [bidder]);
  if (target !== 'offenders') return [winners];
  const records = [...new Set(winners.map((bidder) => catches[bidder]!))].sort((a, b) => b - a);
  return records.map((times) => winners.filter((bidder) => catches[bidder] === times));
}

export function picked(settings: VerifierSettings, round: InspectionRound, coins: Coins): number[] {
  const { checks = Infinity, policy } = settings;
  if (policy?.inspect) {
    const named = new Set(policy.inspect(round, coins));
    return [...named].filter((bidder) => round.awards[bidder]).slice(0, checks);
  }
  const chosen: number[] = [];
  for (const suspects of suspectsIn(settings, round)) {
    if (chosen.length + suspects.length <= checks) {
      for (const each of suspects) chosen.push(each);
      continue;
    }
    while (chosen.length < checks) {
      const at = coins.pick(`(check ${chosen.length + 1})`, suspects.length);
      chosen.push(...suspects.splice(at, 1));
    }
  }
  return chosen;
}

const strata = new Map<string, number[]>();

/** Over all `DRAWS`, each label's draws are evenly spaced. So a chance that rests on one coin comes out right. */
function stratifiedCoins(draw: number): Coins {
  return new RecordedCoins((label) => {
    if (!strata.has(label)) strata.set(label, new Random('strata', label).shuffled(range(DRAWS)));
    return (strata.get(label)![draw]! + 0.5) / DRAWS;
  });
}

/** By bidder, the chance that she is picked: exact, unless a user's policy has too many branches. */
export function chancesOfPick(settings: VerifierSettings, round: InspectionRound): number[] {
  const chances = round.awards.map(() => 0);
  if (!settings.policy?.inspect) {
    let left = settings.checks ?? Infinity;
    for (const suspects of suspectsIn(settings, round)) {
      for (const bidder of suspects) chances[bidder] = Math.min(1, left / suspects.length);
      left = Math.max(0, left - suspects.length);
    }
    return chances;
  }
  const isExact = forEachBranch(
    (coins) => picked(settings, round, coins),
    (chosen, branch) => chosen.forEach((bidder) => (chances[bidder]! += branch.chance())),
    MOST_BRANCHES,
  );
  if (isExact) return chances.map((chance) => Math.min(1, chance));
  const times = chances.fill(0);
  for (const draw of range(DRAWS))
    for (const bidder of picked(settings, round, stratifiedCoins(draw))) times[bidder]!++;
  return times.map((count) => count / DRAWS);
}
