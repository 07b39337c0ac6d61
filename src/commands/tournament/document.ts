import * as z from 'zod';
import { real, storedRules } from '../../report/documents/parts.js';

const interval = z.object({ value: z.number(), low: real, high: real });
export const value = z.union([z.number(), z.string(), z.boolean()]);
const settings = z.record(z.string(), value);
const shares = z.record(z.string(), z.number());

/** A varied setting. */
const axis = z.object({
  name: z.string(),
  values: z.array(value).readonly(),
  /** The strategies whose parameter it is. A setting of the verifier has none. */
  of: z.array(z.string()).readonly().optional(),
});

const cell = z.object({
  mechanism: z.string(),
  strategy: z.string(),
  settings,
  runs: z.number(),
  /** Her total utility less her honest one. This and the next two are means of a run, at 95%. */
  gain: interval,
  welfare: interval,
  caught: interval,
  /** By an interval that holds at 95% for all cells at once. */
  verdict: z.enum(['pays', 'costs', 'no-change', 'unclear']),
  /** The run that `watch` shows. */
  example: z.object({ seed: z.number(), bidder: z.string(), gain: z.number() }),
  watch: z.string(),
});

const evolution = z.object({
  mechanism: z.string(),
  settings,
  /** After the last generation, averaged over the seeds. */
  shares,
  /** The same for each generation, from 0. */
  history: z.array(shares),
  /** The final share of all but `truthful`, and how it moved. Only if that took part. */
  liars: interval.optional(),
  trend: z.enum(['spread', 'decline', 'unclear']).optional(),
});

export const tournamentDocument = z.object({
  version: z.literal(1),
  command: z.literal('tournament'),
  settings: storedRules.omit({ mechanism: true }).extend({
    market: z.string(),
    bidders: z.number(),
    mechanisms: z.array(z.string()).readonly(),
    strategies: z.array(z.string()).readonly(),
    vary: z.array(axis).readonly(),
    seeds: z.number(),
    rounds: z.number(),
    /** Set if the default size cut the market's rounds. */
    marketRounds: z.number().optional(),
    evolve: z.number().optional(),
  }),
  cells: z.array(cell),
  evolution: z.array(evolution).optional(),
  skipped: z.array(z.object({ name: z.string(), reason: z.string() })).readonly(),
  /** Set if it was cut short. The cells then hold the seeds that were finished. */
  stoppedBy: z.enum(['time', 'interrupt']).optional(),
  seconds: z.number(),
});

export type TournamentResult = z.output<typeof tournamentDocument>;
export type Cell = z.output<typeof cell>;
export type Evolution = z.output<typeof evolution>;
export type Axis = z.output<typeof axis>;
export type Value = z.output<typeof value>;
export type Interval = z.output<typeof interval>;
