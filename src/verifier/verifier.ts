// One check replaces payments: a bidder is caught if she overstated the set that she won. A real
// inspector also measures with noise, lets small claims pass, and cannot look at everybody.
import type { Coins } from '../market/chance/coins.js';
import { metered, type Allocator } from '../market/model/allocator.js';
import { range, type Bid, type Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { InspectionRound, Penalty, VerifierSettings } from '../market/scenario/scenario.js';
import { InputError, quoted } from '../market/validation/errors.js';
import { WatchedAward, chancesOfPick, isSelective, picked } from './scrutiny.js';

export type { Penalty };

/** A user's penalty may depend on the measure, so its average is taken over this many. */
const MEASURES = 64;
/** A claim of just the lowest measure is safe, though doubles may give it such a chance of failing. */
const ROUNDING = 1e-12;

/** A bidder's round, as the verifier sees it. */
export interface Conduct {
  readonly valuation: Valuation;
  readonly declared: Bids;
  readonly award: Bid | null;
}

export interface Risk extends Penalty {
  readonly chance: number;
}

export interface Check {
  /** The bid that claims more than its worth, among those that an inspection looks at. */
  readonly overstated: Bid | null;
  /** Set if she was caught. She then forfeits her award too. */
  readonly penalty?: Penalty;
  /** It flips her coin, so nobody asks without need. */
  wasInspected(): boolean;
}

/** Who is caught in one round, and what it costs. Searches ask what to expect, and the arena what happened. */
export interface Verifier extends VerifierSettings {
  /** The ways in which she may be caught. Under a selective verifier, the award must come from `watching`. */
  risks(conduct: Conduct): readonly Risk[];
  /** Everybody's inspections. A bidder's name labels her coins. */
  check(conducts: readonly Conduct[], names: readonly string[], coins: Coins): Check[];
  /** The rule, with awards that know how likely they are to be inspected. */
  watching(rule: Allocator): Allocator;
}

export type History = Omit<InspectionRound, 'awards'>;

const NO_RISKS: readonly Risk[] = [];

/** The first of her bids that claims more than is tolerated. With none, only noise could get her caught. */
export function overstatedIn(declared: Bids, valuation: Valuation, tolerance = 0): Bid | null {
  return declared.find((bid) => bid.value > valuation.worth(bid) * (1 + tolerance)) ?? null;
}

export function riskOf(verifier: Verifier, conduct: Conduct): number {
  let chance = 0;
  for (const risk of verifier.risks(conduct)) chance += risk.chance;
  return chance;
}

class Inspector implements Verifier {
  declare readonly mode: Verifier['mode'];
  declare readonly inspect: number;
  declare readonly fine: number;
  declare readonly ban: Verifier['ban'];
  private readonly selective: boolean;

  constructor(
    private readonly settings: VerifierSettings,
    private readonly history: History,
  ) {
    Object.assign(this, settings, { settings, history });
    this.selective = isSelective(settings);
  }

  risks(conduct: Conduct): readonly Risk[] {
    const bid = this.boldestIn(conduct);
    if (!bid) return NO_RISKS;
    const worth = conduct.valuation.worth(bid);
    const failing = this.chanceOfFailing(bid, worth);
    if (failing === 0) return NO_RISKS;
    const { inspect, fine, ban, noise, policy } = this.settings;
    const award = conduct.award as WatchedAward | null;
    const chance = inspect * failing * (this.selective ? (award?.chanceOfPick ?? 0) : 1);
    if (chance === 0) return NO_RISKS;
    if (!policy?.penalty) return [{ chance, fine, ban }];
    const count = noise ? MEASURES : 1;
    return range(count).flatMap((at) => {
      const penalty = this.penaltyFor(award!.bidder, bid, worth, (failing * (at + 0.5)) / count);
      return penalty ? { ...penalty, chance: chance / count } : [];
    });
  }

  check(conducts: readonly Conduct[], names: readonly string[], coins: Coins): Check[] {
    const { mode, inspect, noise, policy } = this.settings;
    let chosen: Set<number> | undefined;
    const isPicked = (bidder: number): boolean => {
      if (!this.selective) return true;
      const awards = conducts.map(({ award }) => award);
      return (chosen ??= new Set(picked(this.settings, this.roundWith(awards), coins))).has(bidder);
    };
    return conducts.map((conduct, bidder) => {
      const bid = this.boldestIn(conduct);
      const wasInspected = (): boolean =>
        bid !== null && isPicked(bidder) && coins.flip(names[bidder]!, inspect);
      if (!bid) return { overstated: null, wasInspected };
      const { valuation, declared } = conduct;
      const worth = valuation.worth(bid);
      const award = conduct.award && valuation.overstates(conduct.award) ? conduct.award : null;
      const overstated = award ?? (mode === 'strong' ? overstatedIn(declared, valuation) : null);
      const failing = this.chanceOfFailing(bid, worth);
      const label = `(noise of ${names[bidder]!})`;
      if (failing === 0 || !wasInspected() || (failing < 1 && !coins.flip(label, failing)))
        return { overstated, wasInspected };
      const draw = noise && policy?.penalty ? coins.uniform(label) : 0.5;
      return { overstated, wasInspected, penalty: this.penaltyFor(bidder, bid, worth, draw) };
    });
  }

  watching(rule: Allocator): Allocator {
    if (!this.selective) return rule;
    const watch: Allocator['watch'] = (awards) => {
      let known: number[] | undefined;
      const chances = (): number[] =>
        (known ??= chancesOfPick(this.settings, this.roundWith(awards)));
      return awards.map((award, bidder) => award && new WatchedAward(award, bidder, chances));
    };
    // Stated chances do not say who wins together.
    return { ...metered(rule, () => {}), chances: undefined, watch };
  }

  private roundWith(awards: InspectionRound['awards']): InspectionRound {
    const { round, catches } = this.history;
    return { round, awards, catches: awards.map((_, bidder) => catches[bidder] ?? 0) };
  }

  /** Of the bids that an inspection looks at, the one that would fail first. */
  private boldestIn({ valuation, declared, award }: Conduct): Bid | null {
    if (this.mode !== 'strong') return this.mode === 'none' ? null : award;
    const boldness = (bid: Bid): number => bid.value / valuation.worth(bid);
    let boldest = award;
    for (const bid of declared) {
      const isFirstToOverstate =
        boldest && valuation.overstates(bid) && !valuation.overstates(boldest);
      if (!boldest || isFirstToOverstate || boldness(bid) > boldness(boldest)) boldest = bid;
    }
    return boldest;
  }

  /** Her chance of failing if she is inspected. She fails on the lowest measures, which are the lowest draws. */
  private chanceOfFailing({ value }: Bid, worth: number): number {
    const { noise, tolerance = 0 } = this.settings;
    const tolerated = worth * (1 + tolerance);
    if (!noise || worth === 0) return value > tolerated ? 1 : 0;
    const chance = (value / tolerated - 1) / (2 * noise) + 0.5;
    return chance < ROUNDING ? 0 : Math.min(1, chance);
  }

  private penaltyFor(bidder: number, bid: Bid, worth: number, draw: number): Penalty | undefined {
    const { fine, ban, noise = 0, policy } = this.settings;
    if (!policy?.penalty) return { fine, ban };
    const { round, catches } = this.history;
    const measured = worth * (1 + noise * (2 * draw - 1));
    const timesCaught = catches[bidder] ?? 0;
    return (
      policy.penalty({ round, bidder, declared: bid.value, measured, timesCaught }) ?? undefined
    );
  }
}

/** Unless a history is given, it is the first round. */
export function verifierFor(
  settings: VerifierSettings,
  history: History = { round: 1, catches: [] },
): Verifier {
  if (settings.external !== undefined && !settings.policy) {
    throw new InputError(
      `this was made with the external verifier ${quoted(settings.external)}, and opening a file never runs code; name its module with --verifier`,
    );
  }
  return new Inspector(settings, history);
}

/** The rule and the verifier that a search plays against. */
export function verified(
  rule: Allocator,
  settings: VerifierSettings,
): { rule: Allocator; verifier: Verifier } {
  const verifier = verifierFor(settings);
  return { rule: verifier.watching(rule), verifier };
}

export function canCatch({ mode, inspect, checks }: VerifierSettings): boolean {
  return mode !== 'none' && inspect > 0 && checks !== 0;
}

export function canExpel(verifier: VerifierSettings): boolean {
  return verifier.ban === 'forever' && canCatch(verifier) && !verifier.policy?.penalty;
}

/** It has no noise, no ration and no user's policy, so a bidder's own conduct says all. */
export function isExact(verifier: VerifierSettings): boolean {
  return !verifier.noise && !isSelective(verifier);
}

/** For what works on declarations alone, and so cannot weigh anything else. */
export function exactVerifierFor(settings: VerifierSettings): Verifier {
  if (isExact(settings)) return verifierFor(settings);
  throw new InputError(
    'this command takes no noise, ration of checks or verifier of your own; audit does',
  );
}

/** The paper's own setting: every winner is checked, without error, and whoever is caught is out for ever. */
export function expelsSurely(verifier: VerifierSettings): boolean {
  return canExpel(verifier) && verifier.inspect === 1 && isExact(verifier);
}
