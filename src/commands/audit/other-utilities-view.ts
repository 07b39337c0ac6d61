import type { Judgement } from '../../audit/judge.js';
import { namedBids } from '../../market/validation/named-bids.js';
import { apart } from '../../report/rounds.js';
import { counted, figure, printable, rankingText } from '../../report/text.js';
import type { AuditReport, OtherUtilities } from './document.js';

const MOST_LISTED = 3;

export function otherUtilitiesOf({ market, members }: Judgement): OtherUtilities {
  const { bidder, lie, honestUtility, lyingUtility } = members[0]!;
  return {
    bidder: market.bidderNames[bidder]!,
    type: namedBids(market.bids[bidder]!, market.goodNames),
    lie: namedBids(lie, market.goodNames),
    scores: [...market.scores!],
    honestUtility,
    lyingUtility,
  };
}

/** A lead, and then a sentence for each of the first few. */
export function otherUtilitiesText({ otherUtilities = [], verdict }: AuditReport): string[] {
  if (otherUtilities.length === 0) return [];
  const who = counted(otherUtilities.length, verdict === 'manipulable' ? 'more bidder' : 'bidder');
  const rest = otherUtilities.length > MOST_LISTED ? ' These are the first; --json has all.' : '';
  return [
    `The scores hide a flaw: with other utilities in the same order, at least ${who} could gain by lying.${rest}`,
    ...otherUtilities
      .slice(0, MOST_LISTED)
      .map(({ bidder, type, lie, honestUtility, lyingUtility }) => {
        const utilities = type.map(({ goods, value }) => `${goods[0]} ${figure(value)}`).join(', ');
        const [honest, lying] = apart(honestUtility, lyingUtility);
        return printable(
          `If the utilities of ${bidder} are ${utilities}, she expects ${lying} from ${rankingText(lie)}, and ${honest} from the truth.`,
        );
      }),
  ];
}
