import { offersIn, serve } from './serve.mjs';

const density = ({ value, goods }) => value / goods.length;

export default {
  allocate: (auction) =>
    serve(
      auction,
      offersIn(auction.bids).toSorted((a, b) => density(b) - density(a)),
    ),
};
