import * as z from 'zod';
import { CHANGES } from '../../equilibria/changes.js';
import type { CheckedOutcome } from '../../equilibria/checked-outcomes.js';
import type { Market } from '../../market/model/auction.js';
import { compareBestFirst } from '../../market/model/bids.js';
import { namedBid } from '../../market/validation/named-bids.js';
import { bid, bids, interval, real, storedRules } from '../../report/documents/parts.js';

export const ENDINGS = ['equilibrium', 'cycle', 'budget', 'time', 'interrupt'] as const;

/** Its `value` is its worth to her. With chance `risk` she is then caught, and forfeits it. */
const award = bid.extend({ bidder: z.string(), chance: z.number(), risk: z.number() });
const declaration = z.object({
  bidder: z.string(),
  declared: bids,
  lied: z.boolean(),
  risk: z.number(),
});

const common = z.object({
  version: z.literal(1),
  command: z.literal('equilibria'),
  settings: storedRules.extend({
    market: z.string(),
    grid: z.array(z.number()).readonly(),
    maxProfiles: z.number(),
    budget: real.optional(),
    time: z.number().optional(),
  }),
  /** What each bidder may declare, besides the truth and nothing. */
  grid: z.object({ sets: z.string(), values: z.array(z.number()).readonly(), maxBids: z.number() }),
  truthfulWelfare: z.number(),
  seconds: z.number(),
});

const exhaustive = common.extend({
  method: z.literal('exhaustive'),
  profiles: z.number(),
  bidders: z.array(z.object({ name: z.string(), type: bids, choices: z.number() })),
  equilibria: z.number(),
  truthIsEquilibrium: z.boolean(),
  optimum: z.number(),
  /** Both are null if there is no pure equilibrium. */
  priceOfAnarchy: real.nullable(),
  priceOfStability: real.nullable(),
  outcomes: z.array(
    z.object({
      welfare: z.number(),
      count: z.number(),
      awards: z.array(award),
      example: z.array(declaration),
    }),
  ),
});

const move = z.object({ bidder: z.string(), declared: bids, welfare: z.number().optional() });

const dynamics = common.extend({
  method: z.literal('dynamics'),
  /** Why the game was not solved whole. */
  reason: z.enum(['asked', 'profiles', 'coins']),
  converged: z.boolean(),
  stoppedBy: z.enum(ENDINGS),
  welfare: z.number(),
  liars: z.number(),
  /** Set if the welfare and utilities are sampled. */
  samples: z.number().optional(),
  /** Then also the 95% interval of `welfare` less `truthfulWelfare`. */
  welfareChange: interval.optional(),
  turns: z.number(),
  liesTried: z.number(),
  /** The most lies that one turn may try. */
  liesPerTurn: z.number(),
  /** It converged, and every bidder has her best worth or tried all her choices exactly. */
  certain: z.boolean(),
  moves: z.array(move),
  /** So many of the last moves lead back to where they began. */
  cycleLength: z.number().optional(),
  bidders: z.array(
    z.object({
      name: z.string(),
      type: bids,
      declared: bids,
      lied: z.boolean(),
      awards: z.array(award),
      truthfulAwards: z.array(award),
      utility: z.number(),
      truthfulUtility: z.number(),
      change: z.enum(CHANGES),
    }),
  ),
});

export const equilibriaDocument = z.discriminatedUnion('method', [exhaustive, dynamics]);

export type NamedAward = z.output<typeof award>;
export type ExhaustiveResult = z.output<typeof exhaustive>;
export type DynamicsResult = z.output<typeof dynamics>;
/** What `equilibria --json` prints. */
export type EquilibriaResult = ExhaustiveResult | DynamicsResult;

/** The part of a result that its method finds, without the settings. */
export type MethodResult<Result> = Omit<
  Result,
  'version' | 'command' | 'settings' | 'grid' | 'seconds'
>;

export function awardsIn({ shares }: CheckedOutcome, bidder: number, market: Market): NamedAward[] {
  return shares
    .flatMap(({ award, worth, ...odds }) =>
      award ? { award: { ...award, value: worth }, odds } : [],
    )
    .sort((a, b) => compareBestFirst(a.award, b.award))
    .map(({ award, odds }) => ({
      bidder: market.bidderNames[bidder]!,
      ...namedBid(award, market.goodNames),
      ...odds,
    }));
}
