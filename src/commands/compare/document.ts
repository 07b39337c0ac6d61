import * as z from 'zod';
import { NOTIONS } from '../../market/scenario/scenario.js';
import {
  STOPPED_BY,
  bids,
  embeddedScenario,
  estimate,
  interval,
  real,
  storedRules,
} from '../../report/documents/parts.js';
import { VERDICTS, covered } from '../audit/document.js';
import { ENDINGS } from '../equilibria/document.js';

const skipped = z.array(z.object({ name: z.string(), reason: z.string() }));

const audit = z.object({
  verdict: z.string(),
  notion: z.enum(NOTIONS),
  liesTried: z.number(),
  /** Bidders who might gain, and were not tried. */
  untried: z.number(),
  largestGain: z.number(),
  /** Among those who gain. */
  meanGain: z.number(),
  /** Bidders beyond `gainers`, who would gain if the scores were others in the same order. */
  gainersForOtherUtilities: z.number().optional(),
  example: z.object({ bidder: z.string(), type: bids, lie: bids }).optional(),
});

/** What --audit adds. Under a lottery, the rank profile and the envy are expected values. */
const audited = z.object({
  rankProfile: z.array(z.number()),
  justifiedEnvy: z.number(),
  /** The bidders for whom a lie that pays was found. */
  gainers: z.number(),
  verdict: z.enum(VERDICTS),
  ...covered.shape,
  audit,
  /** Where best responses from the truth end. */
  strategic: z.object({
    welfare: z.number(),
    liars: z.number(),
    turns: z.number().optional(),
    converged: z.boolean(),
    stoppedBy: z.enum(ENDINGS),
  }),
  betterOff: z.number(),
  worseOff: z.number(),
  summary: z.string(),
  /** A theorem says that no lie pays under this market's verifier. */
  safeInTheory: z.boolean(),
  /** Only the order of the rows decides who comes first. It is tested where no lie was found. */
  goesByRows: z.boolean(),
  hasLottery: z.boolean(),
  /** Under a cap on lists: those who filled theirs, and went unplaced beside a spare place. */
  strandedByCap: z.number(),
  servesFew: z.boolean(),
  /** A rule that gives truthful bidders the same. Rules with this or `servesFew` get a shorter audit. */
  sameAs: z.string(),
});

const rule = z.object({
  name: z.string(),
  expectedWelfare: estimate,
  ratio: real,
  /** When the optimum is unproven or the welfare sampled. */
  ratioRange: interval.optional(),
  guarantee: z.number().nullable(),
  winners: z.number(),
  seconds: z.number(),
  /** Set if the market has priorities, and this built-in rule does not read them. */
  ignoresPriorities: z.boolean().optional(),
  /** With `wants`: the least utility, and whose it is if the coins do not decide that. */
  worstOff: estimate.extend({ bidder: z.string().optional() }).optional(),
  envy: estimate.optional(),
  envyBeyondOne: estimate.optional(),
  ...audited.partial().shape,
});

const market = z.object({
  file: z.string(),
  bidders: z.number(),
  settings: z.looseObject({
    scores: z.array(z.number()).readonly().optional(),
    verifier: storedRules.shape.verifier.optional(),
    drawnTypes: z
      .array(
        z.object({
          bidder: z.string(),
          type: z.number(),
          of: z.number(),
          isScheduled: z.boolean().optional(),
        }),
      )
      .optional(),
  }),
  /** Unless it is proven, the optimum lies between `value` and `upperBound`. */
  optimum: z.object({ value: z.number(), proven: z.boolean(), upperBound: z.number() }),
  mechanisms: z.array(rule),
  /** With --audit: the market's name, and the rule that the others are set against. */
  name: z.string().optional(),
  baseline: z.string().optional(),
  hasPriorities: z.boolean().optional(),
  /** The most choices that a list may have, or seems to. */
  listCap: z.number().optional(),
  skipped,
});

const sweep = z.object({
  generator: z.string(),
  seeds: z.number(),
  mechanisms: z.array(
    z.object({
      name: z.string(),
      meanRatio: z.object({ value: real, interval: interval.optional() }),
      worstRatio: z.object({ value: real, seed: z.number(), interval: interval.optional() }),
      guarantee: z.number().nullable(),
    }),
  ),
  skipped,
});

const worst = z.object({
  name: z.string(),
  ratio: real,
  guarantee: z.number().nullable(),
  optimum: z.number(),
  expectedWelfare: z.number(),
  marketsTried: z.number(),
  scenario: embeddedScenario,
});

export const comparisonDocument = z.object({
  version: z.literal(1),
  command: z.literal('compare'),
  settings: z.looseObject({ version: z.string() }),
  markets: z.array(market),
  sweeps: z.array(sweep).optional(),
  stoppedBy: z.enum(STOPPED_BY).optional(),
  worst: worst.optional(),
});

export type ComparisonReport = z.output<typeof comparisonDocument>;
export type Comparisons = Omit<ComparisonReport, 'version' | 'command'>;
export type MarketComparison = z.output<typeof market>;
export type ComparedRule = z.output<typeof rule>;
export type RuleAudit = z.output<typeof audit>;
export type Sweep = z.output<typeof sweep>;
export type WorstCase = z.output<typeof worst>;
export type Skipped = z.output<typeof skipped>;
