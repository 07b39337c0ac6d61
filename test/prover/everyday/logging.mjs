import { offersIn, serve } from './serve.mjs';

const VERBOSE = false;
const log = (...parts) => VERBOSE && console.error('[rule]', ...parts);

export default {
  allocate(auction) {
    const offers = offersIn(auction.bids).sort((a, b) => b.value - a.value);
    log('values: ' + offers.map(({ value }) => value).join(', '));
    return serve(auction, offers, ({ bidder, value }) =>
      log(`${auction.bidderNames[bidder]} wins at ${value.toFixed(2)}`),
    );
  },
};
