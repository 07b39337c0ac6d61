// Orders as a file has them: a bidder's ranking, or a script of rankings.
import * as z from 'zod';
import type { Bids } from '../../market/model/bids.js';
import { isNew } from '../../market/model/lists.js';
import { quoted, type KeyPath } from '../../market/validation/errors.js';
import { list, order, section, type Order } from '../../market/validation/fields.js';
import { namedBids, type Complain, type NameIndex } from '../../market/validation/named-bids.js';

export const rankedScript = section({ name: z.literal('scripted'), declare: list(order) });

export function tiersIn(
  names: Order,
  index: NameIndex,
  path: KeyPath,
  complain: Complain,
): number[][] {
  const seen = new Set<string>();
  return names.map((tier, at) =>
    (typeof tier === 'string' ? [tier] : tier).map((given, inner) => {
      const where = typeof tier === 'string' ? [...path, at] : [...path, at, inner];
      if (!isNew(seen, given)) {
        complain({ path: where, reason: `${quoted(given)} is given twice in one list` });
      }
      return index.indexOf(given, where);
    }),
  );
}

/** What it takes to read a list of goods. */
export interface Catalogue {
  readonly goodNames: readonly string[];
  readonly goodIndex: NameIndex;
  /** The value of each place in a ranking. */
  readonly scores: readonly number[];
  readonly complain: Complain;
}

export function readRanking(ranking: Order, catalogue: Catalogue, path: KeyPath): Bids {
  const { goodIndex, scores, complain } = catalogue;
  if (ranking.length > scores.length) {
    const reason = `this ranking has ${ranking.length} places, but there are scores for ${scores.length}`;
    complain({ path: [...path, scores.length], reason });
  }
  return tiersIn(ranking, goodIndex, path, complain).flatMap((tier, place) =>
    tier.map((good) => ({ goods: [good], value: scores[place]! })),
  );
}

/** In a ranking market, a script may list goods in place of bids. This writes those out. */
export function withRankedScript(strategy: unknown, catalogue: Catalogue, path: KeyPath): unknown {
  const script = catalogue.scores.length > 0 ? rankedScript.safeParse(strategy).data : undefined;
  if (!script) return strategy;
  const declare = script.declare.map((ranking, round) =>
    namedBids(readRanking(ranking, catalogue, [...path, 'declare', round]), catalogue.goodNames),
  );
  return { ...script, declare };
}
