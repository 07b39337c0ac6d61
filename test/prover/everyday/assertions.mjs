import assert from 'node:assert/strict';
import { offersIn, serve } from './serve.mjs';

export default {
  allocate(auction) {
    const offers = offersIn(auction.bids).sort((a, b) => b.value - a.value);
    for (const { value } of offers) assert(value > 0, `a bid of ${value}`);
    const awards = serve(auction, offers);
    assert.equal(awards.length, auction.bids.length);
    assert.deepEqual(
      awards.filter((award) => award === undefined),
      [],
    );
    return awards;
  },
};
