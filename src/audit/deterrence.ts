// The mildest policies under which none of the lies that were found pays.
import { valuationOf } from '../kinds/registry.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { banLosing, costOfBan } from '../verifier/ban.js';
import { expelsSurely } from '../verifier/verifier.js';
import type { Judgement } from './judge.js';
import { inspectingAlways, stakesOf, type LieStakes } from './temptations.js';

const RATES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1];

/** Each figure leaves the rest of the policy as it is, and is Infinity where nothing would do. */
export interface Deterrence {
  /** The lie that needs the highest fine. */
  readonly of: Judgement;
  /** No inspection would expose it, or none more often than the truth. */
  readonly neverCaught: boolean;
  readonly leastFine: number;
  readonly leastInspect: number;
  /** Only with a patience. */
  readonly leastBan?: number;
  /** By rising rate, each with the lie that sets its fine. */
  readonly tradeOff: readonly { inspect: number; leastFine: number; of: Judgement }[];
  /** False if some expectation was sampled. */
  readonly exact: boolean;
}

/** The fine and cost of the ban together at which she is indifferent. It may be negative. */
function penaltyFor({ uncheckedGain, exposure, forfeit }: LieStakes, inspect: number): number {
  return inspect * exposure > 0 ? (uncheckedGain / inspect - forfeit) / exposure : Infinity;
}

/** How far `inForce` falls short of `needed`, ignoring rounding errors. */
function shortfall(needed: number, inForce: number, { uncheckedGain }: LieStakes): number {
  return needed - inForce > 1e-12 * uncheckedGain ? needed - inForce : 0;
}

function fineFor(stakes: LieStakes, verifier: VerifierSettings, inspect: number): number {
  const policy = { ...verifier, inspect };
  if (stakes.exposure > 0 && expelsSurely(policy)) return 0;
  const needed = penaltyFor(stakes, inspect);
  return needed < Infinity
    ? shortfall(needed, costOfBan(policy, stakes.honestUtility), stakes)
    : Infinity;
}

function rateFor(stakes: LieStakes, verifier: VerifierSettings): number {
  if (stakes.exposure <= 0) return Infinity;
  // What the ban costs is the same at every rate between 0 and 1.
  const fine = verifier.fine + costOfBan({ ...verifier, inspect: 0.5 }, stakes.honestUtility);
  const rate = stakes.uncheckedGain / (stakes.forfeit + stakes.exposure * fine);
  // An endless cost deters at any rate but 0.
  if (rate === 0) return Number.MIN_VALUE;
  return rate <= 1 + 1e-12 || verifier.ban === 'forever' ? Math.min(1, rate) : Infinity;
}

function banFor(stakes: LieStakes, { inspect, fine, patience = 0 }: VerifierSettings): number {
  const lacking = shortfall(penaltyFor(stakes, inspect), fine, stakes);
  return lacking === 0 ? 0 : banLosing(lacking / stakes.honestUtility, patience);
}

/** For lies of single bidders. Undefined if no lie would pay even unchecked. */
export function deterrenceOf(
  judgements: readonly Judgement[],
  policy: VerifierSettings,
): Deterrence | undefined {
  // The paper's setting deters by itself, so the figures say what would do in its place.
  const verifier = expelsSurely(policy) ? { ...policy, ban: 0 } : policy;
  const inspector = inspectingAlways(verifier);
  const lies = judgements.flatMap((of) => {
    const { bidder, honest, lying } = of.members[0]!;
    const stakes = stakesOf(valuationOf(of.market, bidder), honest, lying, inspector);
    // Only the judge may say that a lie pays whatever the policy.
    return stakes && (stakes.exposure > 0 || of.gain > 0) ? { of, ...stakes } : [];
  });
  if (lies.length === 0) return undefined;

  const hardestBy = (need: (stakes: LieStakes) => number): (typeof lies)[number] =>
    lies.reduce((hardest, lie) => (need(lie) > need(hardest) ? lie : hardest));
  const most = (need: (stakes: LieStakes) => number): number => need(hardestBy(need));
  function at(inspect: number): Deterrence['tradeOff'][number] {
    const need = (stakes: LieStakes): number => fineFor(stakes, verifier, inspect);
    return { inspect, leastFine: most(need), of: hardestBy(need).of };
  }

  const unexposed = lies.find(({ exposure }) => exposure <= 0);
  const { of, leastFine } = at(verifier.inspect);
  const rates = new Set([...RATES, verifier.inspect || 1].sort((a, b) => a - b));
  return {
    of: unexposed?.of ?? of,
    neverCaught: unexposed !== undefined,
    leastFine,
    leastInspect: most((stakes) => rateFor(stakes, verifier)),
    leastBan:
      verifier.patience === undefined ? undefined : most((stakes) => banFor(stakes, verifier)),
    tradeOff: unexposed ? [] : [...rates].map(at),
    exact: lies.every(({ of: { samples } }) => !samples),
  };
}
