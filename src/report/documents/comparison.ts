import { z } from 'zod';
import { STOPPED_BY, embeddedScenario, estimate, interval, real } from './parts.js';

const skipped = z.array(z.object({ name: z.string(), reason: z.string() }));

const market = z.object({
  file: z.string(),
  bidders: z.number(),
  settings: z.looseObject({ scores: z.array(z.number()).readonly().optional() }),
  /** Unless it is proven, the optimum lies between `value` and `upperBound`. */
  optimum: z.object({ value: z.number(), proven: z.boolean(), upperBound: z.number() }),
  mechanisms: z.array(
    z.object({
      name: z.string(),
      expectedWelfare: estimate,
      ratio: real,
      /** When the optimum is unproven or the welfare sampled. */
      ratioRange: interval.optional(),
      guarantee: z.number().nullable(),
      winners: z.number(),
      seconds: z.number(),
    }),
  ),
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

export type Comparison = z.output<typeof comparisonDocument>;
export type MarketComparison = z.output<typeof market>;
export type Sweep = z.output<typeof sweep>;
export type WorstCase = z.output<typeof worst>;
export type Skipped = z.output<typeof skipped>;
