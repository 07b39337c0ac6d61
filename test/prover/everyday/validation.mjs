import { offersIn, serve } from './serve.mjs';

function checked(offer) {
  if (typeof offer.value !== 'number' || Number.isNaN(offer.value))
    throw new TypeError(`bad value: ${offer.value}`);
  return offer;
}

export default {
  allocate(auction) {
    const trail = [];
    try {
      const offers = offersIn(auction.bids)
        .map(checked)
        .sort((a, b) => b.value - a.value);
      return serve(auction, offers, ({ value }) => trail.push('accepted ' + value));
    } finally {
      trail.length = 0;
    }
  },
};
