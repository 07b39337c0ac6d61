// What a deviation does for each of its members.
import { valuationOf } from '../kinds/registry.js';
import { changeOf } from '../market/chance/comparison.js';
import type { Average } from '../market/chance/expectation.js';
import { sameAward, sum, type Bid } from '../market/model/bids.js';
import type { Deviation, Misreport } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import { isWatchedAlike } from '../verifier/scrutiny.js';
import { expectedCostOfBan, lastingUtility } from '../verifier/utility.js';
import type { Conduct } from '../verifier/verifier.js';
import {
  Lottery,
  gainOver,
  honestUtilityOf,
  isExposed,
  type Outcome,
  type Scoring,
} from './outcome.js';

export const GAINS = ['all', 'some'] as const;

export interface Stakes extends Scoring {
  /** Must all members gain (the default), or some, while none loses? */
  readonly gain?: (typeof GAINS)[number];
}

/** Under false names, `lying` is what this one name wins, while the utilities count all her names. */
export interface Payoff extends Misreport {
  readonly honest: Outcome;
  readonly lying: Outcome;
  readonly honestUtility: number;
  readonly lyingUtility: number;
  /** The expected cost of a ban, which `lyingUtility` counts and one round does not show. */
  readonly banCost: number;
  /** Below 0 if she loses. */
  readonly gain: number;
}

/** Several awards, on the same coins. */
export type Won = readonly (Bid | null)[];

export interface JointShare {
  readonly won: Won;
  chance: number;
}

/** Each member's own lottery. False names also need `jointShares`: what they win together. */
export interface MemberLotteries {
  lotteryAt(at: number): Lottery;
  readonly jointShares?: readonly JointShare[];
}

/** The joint distribution of the members' awards. */
export class JointLottery implements Average<Won>, MemberLotteries {
  samples = 0;
  private readonly seen: JointShare[] = [];

  add(won: Won, chance?: number): void {
    if (chance === undefined) this.samples++;
    const share = this.seen.find((each) =>
      each.won.every((one, at) => sameAward(one, won[at]!) && isWatchedAlike(one, won[at]!)),
    );
    if (share) share.chance += chance ?? 1;
    else this.seen.push({ won, chance: chance ?? 1 });
  }

  get jointShares(): JointShare[] {
    return this.seen.map(({ won, chance }) => ({ won, chance: chance / (this.samples || 1) }));
  }

  lotteryAt(at: number): Lottery {
    const lottery = new Lottery();
    for (const { won, chance } of this.jointShares) lottery.add(won[at]!, chance);
    return lottery;
  }
}

/** How the verifier sees each name of `bidder`, when the members win `won`. */
export function conductsOf(
  members: readonly Misreport[],
  bidder: number,
  valuation: Valuation,
  won: Won,
): Conduct[] {
  return members.flatMap((member, at) =>
    member.bidder === bidder ? { valuation, declared: member.lie, award: won[at]! } : [],
  );
}

/** The least of the members' gains, or under `gain: some` the most. It is 0 if anybody loses. */
export function jointGain(gains: readonly number[], { gain }: Stakes): number {
  const least = Math.min(...gains);
  return least < 0 ? 0 : gain === 'some' ? Math.max(...gains) : least;
}

export function payoffsOf(
  { market, members }: Deviation,
  truth: MemberLotteries,
  lies: MemberLotteries,
  stakes: Stakes,
): Payoff[] {
  const { verifier } = stakes;
  const outcomes = members.map(({ lie }, at) => lies.lotteryAt(at).outcomeOf(lie));
  return members.map(({ bidder, lie }, at) => {
    const valuation = valuationOf(market, bidder);
    const hers = outcomes.filter((_, other) => members[other]!.bidder === bidder);
    const isAverage =
      stakes.notion === 'expectation' ||
      Boolean(verifier.noise) ||
      hers.some((each) => isExposed(valuation, each, verifier));
    const honest = truth.lotteryAt(at).outcomeOf(market.bids[bidder]!);
    const lying = outcomes[at]!;
    const honestUtility = honestUtilityOf(valuation, honest, verifier);
    const jointShares =
      hers.length > 1
        ? lies.jointShares!.map(({ won, chance }) => ({
            names: conductsOf(members, bidder, valuation, won),
            chance,
          }))
        : lying.shares.map(({ award, chance }) => ({
            names: [{ valuation, declared: lie, award }],
            chance,
          }));
    const mean = (measure: typeof lastingUtility): number =>
      sum(jointShares.map(({ names, chance }) => chance * measure(verifier, names, honestUtility)));
    const [lyingUtility, banCost] = [mean(lastingUtility), mean(expectedCostOfBan)];
    const change = changeOf(honestUtility, lyingUtility, isAverage);
    const gain =
      hers.length > 1
        ? change
        : gainOver(honestUtility, valuation, lying, stakes) || Math.min(0, change);
    return { bidder, lie, honest, lying, honestUtility, lyingUtility, banCost, gain };
  });
}
