// Results are plain data with names. Each has a schema, so that `report` can read it back.
import { z } from 'zod';
import {
  DECLARATIONS,
  KNOWLEDGE,
  NOTIONS,
  VERIFIER_MODES,
} from '../../market/scenario/scenario.js';

export const DOCUMENT_VERSION = 1;

/** A number that may be infinite, which JSON holds as text. */
export const real = z.union([z.number(), z.enum(['Infinity', '-Infinity']).transform(Number)]);
export const interval = z.tuple([real, real]).readonly();
export const estimate = z.object({
  value: real,
  exact: z.boolean(),
  interval: interval.optional(),
  samples: z.number().optional(),
});
export const bid = z.object({ goods: z.array(z.string()), value: z.number() });
export const bids = z.array(bid);
export const shares = z.array(z.object({ award: bid.nullable(), chance: z.number() }));

export const rulesSettings = z.looseObject({
  version: z.string(),
  mechanism: z.union([z.string(), z.object({ external: z.string() })]),
  knowledge: z.enum(KNOWLEDGE),
  declarations: z.enum(DECLARATIONS),
  notion: z.enum(NOTIONS),
  seed: z.number(),
  verifier: z.object({
    mode: z.enum(VERIFIER_MODES),
    inspect: z.number(),
    fine: z.number(),
    ban: z.union([z.number(), z.literal('forever')]),
  }),
  scores: z.array(z.number()).readonly().optional(),
});

export function header<Command extends string>(command: Command): { version: 1; command: Command } {
  return { version: DOCUMENT_VERSION, command };
}

export const STOPPED_BY = ['witness', 'budget', 'grid', 'time', 'interrupt'] as const;
export type StoppedBy = (typeof STOPPED_BY)[number];
