import { kindOf, legalise } from '../../kinds/registry.js';
import { sameAward, type Bid } from '../../market/model/bids.js';
import { valued } from '../../market/model/bundles.js';
import { goodsBeyond, including } from '../../market/model/edits.js';
import { aboveOne, section } from '../../market/validation/fields.js';
import { defineStrategy, type AgentView } from '../strategy.js';

/** Her worst set, her best, and a good that she does not want. */
function candidates({ type, latitude }: AgentView, factor: number): Bid[] {
  const [best, worst] = [type[0]!, type.at(-1)!];
  const own = [...new Set([worst, best])].map((bid) => valued(bid, bid.value * factor));
  if (!kindOf(latitude).chooses.sets || latitude.maxBids === 1) return own;
  const wanted = type.flatMap(({ goods }) => goods);
  const unwanted = goodsBeyond(wanted, 1, latitude.goodCount);
  return [...own, ...unwanted.map((good) => ({ goods: [good], value: worst.value / factor }))];
}

export const decoy = defineStrategy({
  name: 'decoy',
  summary: 'overbids a set that she expects to lose',
  traits: { overstates: true, inventsSets: true },
  parameters: section({ factor: aboveOne.default(1.5) }),
  create: ({ factor }) => ({
    declare(view) {
      if (view.type.length === 0) return view.type;
      for (const bait of candidates(view, factor)) {
        const lie = legalise(including(view.type, bait, view.latitude.maxBids), view.latitude);
        const award = view.whatIf(lie);
        // With `wants`, an award holds several of her bids.
        const winsBait = view.latitude.wants
          ? award?.goods.includes(bait.goods[0]!)
          : sameAward(award, bait);
        if (!winsBait) return lie;
      }
      return view.type;
    },
  }),
});
