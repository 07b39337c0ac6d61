// For contrast: the highest declared welfare. Up to 24 bids, ties go to the first bidder's best
// possible bid, then the second's, and so on.
import type { Auction } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { awardsFor, type BuiltInMechanism, type Winners } from '../mechanism.js';
import { solve } from '../solver/solve.js';

export function bestPacking(auction: Pick<Auction, 'supply' | 'bids'>, explain?: Explain): Winners {
  const { winners, value } = solve(auction);
  if (explain) {
    const text = `No allocation of these bids declares more than ${Number(value.toPrecision(12))}.`;
    explain({ kind: 'note', text });
    winners.forEach((bid, bidder) => bid && explain({ kind: 'accepted', bidder, bid }));
  }
  return winners;
}

export const optimal: BuiltInMechanism = {
  name: 'optimal',
  claims: {
    source: 'for contrast',
    summary: 'the highest declared welfare',
    truthful: 'k = 1',
    guarantee: '1',
    ratio: () => 1,
  },
  requires: { solver: true },
  allocate: (auction, _coins, explain) => awardsFor(auction, bestPacking(auction, explain)),
};
