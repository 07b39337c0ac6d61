import * as z from 'zod';
import { bids, shares, storedRules } from '../../report/documents/parts.js';

/** Types count from 1, as in the file. */
const context = {
  bidder: z.string(),
  rivals: z.record(z.string(), z.number()),
  coins: z.record(z.string(), z.number()),
};
const cycle = z.object({ types: z.array(z.number()), weight: z.number() });

const graph = z.object({
  ...context,
  vertices: z.array(z.object({ type: bids, awards: shares, payment: z.number().optional() })),
  edges: z.array(
    z.object({
      from: z.number(),
      to: z.number(),
      weight: z.number(),
      caught: z.boolean(),
      negative: z.boolean(),
    }),
  ),
  cycle: cycle.nullable(),
});

export const graphDocument = z.object({
  version: z.literal(1),
  command: z.literal('graph'),
  settings: storedRules,
  negativeEdges: z.array(
    z.object({
      ...context,
      from: z.number(),
      to: z.number(),
      weight: z.number(),
      breach: z.string(),
      text: z.string(),
    }),
  ),
  negativeCycle: cycle.extend(context).nullable(),
  /** Null if there is a negative cycle. */
  payments: z.array(z.object({ ...context, type: z.number(), payment: z.number() })).nullable(),
  graphs: z.array(graph),
});

export type GraphResult = z.output<typeof graphDocument>;
export type NamedGraph = z.output<typeof graph>;
/** Whose graph it is, against which types and on which coins. */
export type GraphContext = Pick<NamedGraph, keyof typeof context>;
