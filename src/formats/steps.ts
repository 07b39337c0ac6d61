import * as z from 'zod';
import { TIE_BREAKS, type Step } from '../market/model/step.js';

/** Checks steps that come from outside: a user's rule, or a log. */
export function stepSchema(bidderCount: number, goodCount: number): z.ZodType<Step> {
  const bidder = z.int().min(0).lt(bidderCount);
  const good = z.int().min(0).lt(goodCount);
  const price = z.union([z.number(), z.literal('Infinity').transform(Number)]);
  const about = {
    bidder,
    bid: z.object({
      goods: z.array(good),
      units: z.array(z.int().min(1)).optional(),
      value: z.number(),
    }),
  };
  const bidders = z.array(bidder);
  const decidedBy = z.enum(TIE_BREAKS);
  const refused = { kind: z.literal('refused'), ...about, decidedBy: decidedBy.optional() };
  return z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('accepted'), ...about, price: price.optional() }),
    z.discriminatedUnion('reason', [
      z.object({ ...refused, reason: z.enum(['sold-out', 'closed', 'group-full', 'clash']), good }),
      z.object({ ...refused, reason: z.literal('outranked'), rival: bidder, inGroup: z.boolean() }),
      z.object({ ...refused, reason: z.literal('too-dear'), price }),
      z.object({ ...refused, reason: z.literal('too-large'), limit: z.number() }),
      z.object({ ...refused, reason: z.enum(['unlucky', 'minimums', 'reserved']) }),
    ]),
    z.object({
      kind: z.literal('prices'),
      goods: z.array(good),
      before: z.array(price),
      after: z.array(price),
    }),
    z.object({ kind: z.literal('held'), ...about }),
    z.object({ kind: z.literal('round'), rank: z.int().min(1) }),
    z
      .object({
        kind: z.literal('cycle'),
        bidders: bidders.min(1),
        goods: z.array(good),
        decidedBy: decidedBy.optional(),
      })
      .refine((cycle) => cycle.goods.length === cycle.bidders.length),
    z.object({ kind: z.literal('drawn-order'), bidders }),
    z.object({ kind: z.literal('eats'), ...about, from: z.number(), to: z.number() }),
    z.object({ kind: z.literal('close-call'), bidders, decidedBy }),
    z.object({ kind: z.literal('opening-price'), price }),
    z.object({ kind: z.literal('goes-first'), bidder }),
    z.object({
      kind: z.literal('coin'),
      label: z.string(),
      outcome: z.string(),
      chance: z.number(),
    }),
    z.object({ kind: z.literal('note'), text: z.string() }),
  ]);
}
