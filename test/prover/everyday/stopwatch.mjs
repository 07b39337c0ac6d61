import { offersIn, serve } from './serve.mjs';

export default {
  allocate(auction) {
    const start = Date.now();
    const awards = serve(
      auction,
      offersIn(auction.bids).sort((a, b) => b.value - a.value),
    );
    if (Date.now() - start > 5000) console.warn('that was slow');
    return awards;
  },
};
