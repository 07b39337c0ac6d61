import { offersIn, serve } from './serve.mjs';

export default {
  allocate(auction, coins) {
    const order = [...auction.bids.keys()];
    for (let last = order.length - 1; last > 0; last--) {
      const other = coins.pick(`swap ${last}`, last + 1);
      [order[last], order[other]] = [order[other], order[last]];
    }
    const offers = offersIn(auction.bids);
    return serve(
      auction,
      order.flatMap((bidder) => offers.filter((offer) => offer.bidder === bidder)),
    );
  },
};
