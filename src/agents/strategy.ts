import * as z from 'zod';
import type { Random } from '../market/chance/random.js';
import type { Allocator } from '../market/model/allocator.js';
import type { Auction, Market } from '../market/model/auction.js';
import type { Bid, Bids } from '../market/model/bids.js';
import type { DeclarationSpace } from '../market/model/declarations.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { canExpel, overstatedIn, type Verifier } from '../verifier/verifier.js';

/** All that an agent may know when she declares: never a rival's type, nor this round's coins. */
export interface AgentView {
  readonly round: number;
  /** How many there are in all. */
  readonly rounds: number;
  /** Her own index. */
  readonly bidder: number;
  /** Her true bids, best first. */
  readonly type: Bids;
  /** What she declares when she does not lie. */
  readonly honest: Bids;
  /** Her type in each round from the first, which repeats, if she has a schedule. */
  readonly schedule?: readonly Bids[];
  /** What she may declare. */
  readonly latitude: DeclarationSpace;
  readonly verifier: VerifierSettings;
  /** The public facts, with last round's declarations as `bids` (all empty in round 1), and the rule's present `memory`. */
  readonly lastRound: Auction;
  /** By bidder: 1 if she was caught in the last round, and otherwise 0. */
  readonly catches: readonly number[];
  /** What she would win against last round's declarations, on her own coins number `sample`. */
  whatIf(declaration: Bids, sample?: number): Bid | null;
  /** Only for built-in strategies: the rule itself, and `lastRound` with what only a market has. */
  rules?(): { readonly market: Market; readonly rule: Allocator; readonly verifier: Verifier };
}

/** What an agent learns from a round that she took part in. */
export interface OwnResult {
  readonly award: Bid | null;
  readonly inspected: boolean;
  readonly caught: boolean;
  readonly utility: number;
}

export interface TacticStatus {
  readonly state: string;
  readonly weights?: readonly { readonly lie: string; readonly weight: number }[];
}

export const tacticStatus = z.object({
  state: z.string(),
  weights: z.array(z.object({ lie: z.string(), weight: z.number() })).optional(),
});

/** One bidder's use of a strategy, with whatever she remembers. */
export interface Tactic {
  declare(view: AgentView): Bids;
  learn?(result: OwnResult): void;
  status?(): TacticStatus | undefined;
  /** After the last round. */
  finish?(): void;
}

export interface TacticSetting {
  readonly goodNames: readonly string[];
  /** Her own seeded stream. */
  readonly random: Pick<Random, 'next' | 'below' | 'chance' | 'pick' | 'weighted'>;
  /** As the scenario or `--strategy` gives them. */
  readonly parameters: Readonly<Record<string, unknown>>;
}

/** A strategy from outside. A scenario refers to it as `{external: name}`. */
export interface ExternalStrategy {
  readonly name: string;
  /** Those of its machine, for the screen. */
  readonly states?: readonly string[];
  /** Each run then starts a process for each of its bidders. */
  readonly isProcess?: boolean;
  /** False of a bare tactic. */
  readonly takesParameters?: boolean;
  /** Called once for each bidder who uses it. */
  create(setting: TacticSetting): Tactic;
}

/** The shared suite checks each of these against what the strategy does. */
export interface Traits {
  readonly overstates: boolean;
  readonly inventsSets: boolean;
}

export interface Strategy {
  readonly name: string;
  readonly summary: string;
  readonly traits: Traits;
  readonly parameters: z.ZodObject;
  /** The states of its own machine, if it reacts to results. */
  readonly states?: readonly string[];
  create(parameters: unknown, setting: TacticSetting): Tactic;
}

type Definition<Schema extends z.ZodObject> = Omit<Strategy, 'parameters' | 'create'> & {
  readonly parameters: Schema;
  create(parameters: z.output<Schema>, setting: TacticSetting): Tactic;
};

export function defineStrategy<Schema extends z.ZodObject>(
  definition: Definition<Schema>,
): Strategy {
  return {
    ...definition,
    create: (parameters, setting) =>
      definition.create(definition.parameters.parse(parameters), setting),
  };
}

/** Could this lie get her expelled? Rivals and coins change, so an overstated bid that lost may yet win. */
export function isReckless(lie: Bids, valuation: Valuation, verifier: VerifierSettings): boolean {
  return canExpel(verifier) && overstatedIn(lie, valuation, verifier.tolerance) !== null;
}
