// Each bidder of the user's own market, with the best that she can do.
import { isDeepStrictEqual } from 'node:util';
import type { Conclusion } from '../../audit/conclusion.js';
import type { ConfirmedResponse } from '../../audit/findings.js';
import type { Judgement } from '../../audit/judge.js';
import type { Market } from '../../market/model/auction.js';
import { namedBids } from '../../market/validation/named-bids.js';
import type { AuditReport } from './document.js';
import { memberNames, namedPlanOf } from './witness.js';

type Row = NonNullable<AuditReport['bidders']>[number];
type Best = Omit<Row, 'name' | 'liesTried'>;

function bestByBidder(
  convictions: readonly Judgement[],
  goodNames: readonly string[],
): Map<number, Best> {
  const best = new Map<number, Best>();
  for (const conviction of convictions) {
    const { members } = conviction;
    const names = memberNames(conviction);
    const all = members.map(({ lie }, at) => ({
      bidder: names[at]!,
      lie: namedBids(lie, goodNames),
    }));
    members.forEach(({ bidder, honest, gain }, at) => {
      if (gain <= (best.get(bidder)?.gain ?? 0)) return;
      const others = all.length > 1 && { others: all.toSpliced(at, 1) };
      best.set(bidder, {
        gain,
        type: namedBids(honest.declared, goodNames),
        lie: all[at]!.lie,
        ...others,
        ...(conviction.plan && {
          liesIn: namedPlanOf(conviction).flatMap(({ round, type, lie }) =>
            isDeepStrictEqual(type, lie) ? [] : round,
          ),
        }),
      });
    });
  }
  return best;
}

function namedResponse({ best, ...rest }: ConfirmedResponse, goodNames: readonly string[]): Best {
  const lists = best && {
    type: namedBids(best.type, goodNames),
    lie: namedBids(best.lie, goodNames),
  };
  return { ...rest, ...(best && { ...best, ...lists! }) };
}

export function biddersIn(
  { bidderNames, goodNames }: Market,
  { findings: { liesByBidder, responses }, convictions }: Conclusion,
): Row[] {
  const best = bestByBidder(convictions, goodNames);
  return bidderNames.map((name, at) => ({
    name,
    liesTried: liesByBidder[at] ?? 0,
    gain: 0,
    ...(responses?.[at] ? namedResponse(responses[at], goodNames) : best.get(at)),
  }));
}
