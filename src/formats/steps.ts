import { z } from 'zod';
import type { Step } from '../market/model/step.js';

/** Checks steps that come from outside: a user's rule, or a log. */
export function stepSchema(bidderCount: number, goodCount: number): z.ZodType<Step> {
  const bidder = z.int().min(0).lt(bidderCount);
  const good = z.int().min(0).lt(goodCount);
  const price = z.union([z.number(), z.literal('Infinity').transform(Number)]);
  const about = { bidder, bid: z.object({ goods: z.array(good), value: z.number() }) };
  const refused = { kind: z.literal('refused'), ...about };
  return z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('accepted'), ...about, price: price.optional() }),
    z.discriminatedUnion('reason', [
      z.object({ ...refused, reason: z.literal('sold-out'), good }),
      z.object({ ...refused, reason: z.literal('too-dear'), price }),
      z.object({ ...refused, reason: z.literal('too-large'), limit: z.number() }),
      z.object({ ...refused, reason: z.literal('unlucky') }),
    ]),
    z.object({
      kind: z.literal('prices'),
      goods: z.array(good),
      before: z.array(price),
      after: z.array(price),
    }),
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
