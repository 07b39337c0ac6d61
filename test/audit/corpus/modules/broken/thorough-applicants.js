// Whoever fills in the whole form goes first.
import { serial } from '../../parts.js';

const FORM_LINES = 30;

export default {
  allocate(auction) {
    return serial(auction, (bidder) => Number(auction.bids[bidder].length >= FORM_LINES));
  },
};
