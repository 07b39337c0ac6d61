import type { PublicFacts } from '../model/auction.js';
import type { Bids, Goods } from '../model/bids.js';
import type { MatchingTerms } from '../model/priorities.js';
import type { Draws } from '../chance/coins.js';
import type { GeneratorSettings } from '../generators/generator.js';

export const KNOWLEDGE = ['unknown', 'known'] as const;
export const DECLARATIONS = ['bids', 'rankings'] as const;
export const NOTIONS = ['universal', 'expectation'] as const;
export const VERIFIER_MODES = ['a-posteriori', 'strong', 'none'] as const;

export type Knowledge = (typeof KNOWLEDGE)[number];
export type Declarations = (typeof DECLARATIONS)[number];
export type Notion = (typeof NOTIONS)[number];
export type VerifierMode = (typeof VERIFIER_MODES)[number];

export interface VerifierSettings {
  readonly mode: VerifierMode;
  /** The chance that a bidder is checked at all. */
  readonly inspect: number;
  readonly fine: number;
  /** The rounds that a caught bidder sits out. */
  readonly ban: number | 'forever';
  /** δ: the t-th of those rounds costs her δ^t times her honest utility. */
  readonly patience?: number;
}

/** Stands for a user's code. A file holds only its name, so opening a file never runs code. */
export interface External {
  readonly external: string;
}

export type StrategyChoice =
  { readonly name: string; readonly parameters: Readonly<Record<string, unknown>> } | External;

export interface Bidder {
  readonly name: string;
  /** Her possible types, each in file order with zero bids kept. Most bidders have one. */
  readonly types: readonly Bids[];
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

export interface Scenario extends Rules, MatchingTerms {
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
  /** Nobody may hold two goods of one list. */
  readonly clashes?: readonly Goods[];
  readonly statedFacts: Partial<PublicFacts>;
  readonly scores?: readonly number[];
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
