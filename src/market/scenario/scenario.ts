import type { PublicFacts } from '../model/auction.js';
import type { Bid, Bids } from '../model/bids.js';
import { type Coins, type Draws } from '../chance/coins.js';
import type { GeneratorSettings } from '../generators/generator.js';
import type { Form } from '../model/form.js';
import type { Terms } from '../model/terms.js';

export const KNOWLEDGE = ['unknown', 'known'] as const;
export const DECLARATIONS = ['bids', 'rankings'] as const;
export const NOTIONS = ['universal', 'expectation'] as const;
export const VERIFIER_MODES = ['a-posteriori', 'strong', 'none'] as const;
export const TARGETS = ['random', 'highest', 'offenders'] as const;

export type Knowledge = (typeof KNOWLEDGE)[number];
export type Declarations = (typeof DECLARATIONS)[number];
export type Notion = (typeof NOTIONS)[number];
export type VerifierMode = (typeof VERIFIER_MODES)[number];

export interface Penalty {
  readonly fine: number;
  /** The rounds that a caught bidder sits out. */
  readonly ban: number | 'forever';
}

export interface InspectionRound {
  /** From 1. */
  readonly round: number;
  /** By bidder, as she declared it. */
  readonly awards: readonly (Bid | null)[];
  /** How often each bidder has been caught so far. */
  readonly catches: readonly number[];
}

/** Somebody who has failed her inspection. `timesCaught` counts the earlier times. */
export type Offence = Readonly<
  Record<'round' | 'bidder' | 'declared' | 'measured' | 'timesCaught', number>
>;

/** A user's own ways to inspect and to punish. Both must be pure. */
export interface VerifierPolicy {
  readonly name: string;
  /** The winners to check, by index. */
  readonly inspect?: (round: InspectionRound, coins: Coins) => readonly number[];
  /** Null lets her off. */
  readonly penalty?: (offence: Offence) => Penalty | null;
}

export interface VerifierSettings extends Penalty {
  readonly mode: VerifierMode;
  /** The chance that a bidder is checked at all. */
  readonly inspect: number;
  /** It measures worth × (1 + e), with e uniform in ±noise. */
  readonly noise?: number;
  /** She is caught if she declared more than the measure × (1 + tolerance). */
  readonly tolerance?: number;
  /** The most winners that are picked for inspection in a round, and which. */
  readonly checks?: number;
  readonly target?: (typeof TARGETS)[number];
  /** The name of a user's policy, which is all that a file holds of it; and the policy, once it is loaded. */
  readonly external?: string;
  readonly policy?: VerifierPolicy;
  /** δ: the t-th round of a ban costs her δ^t times her honest utility. */
  readonly patience?: number;
}

/** Stands for a user's code. A file holds only its name, so opening a file never runs code. */
export interface External {
  readonly external: string;
}

type Parameters = Readonly<Record<string, unknown>>;

export type StrategyChoice =
  | { readonly name: string; readonly parameters: Parameters }
  | (External & { readonly parameters?: Parameters });

export interface Bidder {
  readonly name: string;
  /** Her possible types, each in file order with zero bids kept. Most bidders have one. */
  readonly types: readonly Bids[];
  /** Set if she has them in turn, round by round, and not by chance. */
  readonly isScheduled?: true;
  /** How many goods she may win. Her bids are then on single goods, and their values add up. */
  readonly wants?: number;
  readonly strategy: StrategyChoice;
  /** Whose false name this is. Those come last, have no bids, and are in no market or priority. */
  readonly aliasOf?: string;
  /** Bidders of one cartel are compared with all of them telling the truth. */
  readonly cartel?: string;
}

/** What a run must show. Numbers are totals, and awards are those of the last round. */
export interface Expectations {
  readonly caught?: readonly string[];
  readonly awards?: Readonly<Record<string, readonly string[]>>;
  readonly lyingPaid?: Readonly<Record<string, boolean>>;
  readonly utility?: Readonly<Record<string, number>>;
  readonly welfare?: number;
}

/** The rules of the game, apart from who plays it. */
export interface Rules {
  readonly mechanism: string | External;
  readonly knowledge: Knowledge;
  readonly declarations: Declarations;
  readonly verifier: VerifierSettings;
  readonly notion: Notion;
  readonly seed: number;
  /** Set if a bidder's luck goes with her name, and not with her place in the list. */
  readonly lottery?: 'by-name';
}

export interface Scenario extends Rules, Omit<Terms, 'wants'> {
  readonly name: string;
  readonly description?: string;
  /** Set for people's answers, which come with no rules of play. */
  readonly origin?: 'table' | 'preflib';
  /** Set if nobody has named a notion for those, so that an audit may choose the one that suits. */
  readonly leavesNotionOpen?: true;
  /** The same for the seed, so that `allocate` may draw a fresh one. */
  readonly leavesSeedOpen?: true;
  readonly goodNames: readonly string[];
  readonly supply: readonly number[];
  readonly bidders: readonly Bidder[];
  readonly statedFacts: Partial<PublicFacts>;
  readonly scores?: readonly number[];
  readonly form?: Form;
  /** Set for lists that people handed in, whose form nobody has stated in full. */
  readonly showsForm?: true;
  readonly coins: Draws;
  readonly rounds: number;
  readonly expect?: Expectations;
  /** Where the bidders' types came from, if they were generated. */
  readonly generator?: GeneratorSettings & { readonly fresh: boolean };
}

export const TRUTHFUL: StrategyChoice = { name: 'truthful', parameters: {} };

export const DEFAULT_VERIFIER: VerifierSettings = {
  mode: 'a-posteriori',
  inspect: 1,
  fine: 0,
  ban: 'forever',
};

export const NO_VERIFIER: VerifierSettings = { ...DEFAULT_VERIFIER, mode: 'none' };

export const DEFAULT_RULES: Rules = {
  mechanism: 'greedy',
  knowledge: 'unknown',
  declarations: 'bids',
  verifier: DEFAULT_VERIFIER,
  notion: 'universal',
  seed: 1,
};

type Essentials = Pick<Scenario, 'name' | 'goodNames' | 'bidders'>;

/** Fills in every default. */
export function scenarioOf(parts: Essentials & Partial<Scenario>): Scenario {
  return {
    ...DEFAULT_RULES,
    supply: parts.goodNames.map(() => 1),
    statedFacts: {},
    coins: new Map(),
    rounds: 1,
    ...parts,
  };
}

export function truthfulBidder(name: string, type: Bids): Bidder {
  return { name, types: [type], strategy: TRUTHFUL };
}

export function nameOf(choice: string | StrategyChoice): string {
  if (typeof choice === 'string') return choice;
  return 'external' in choice ? choice.external : choice.name;
}
