// Only the first two choices of a guest account are read.
import { offersOf, pack } from '../../parts.js';

const GUEST = /^guest\d+@visitors\.org$/;

export default {
  allocate(auction) {
    const isRead = ({ bidder, index }) => index < 2 || !GUEST.test(auction.bidderNames[bidder]);
    return pack(auction, offersOf(auction).filter(isRead));
  },
};
