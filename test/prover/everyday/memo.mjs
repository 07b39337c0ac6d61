import { offersIn, serve } from './serve.mjs';

const weights = new Map();
function weightOf(size) {
  if (!weights.has(size)) weights.set(size, 1 / Math.sqrt(size));
  return weights.get(size);
}
const score = ({ value, goods }) => value * weightOf(goods.length);

export default {
  allocate: (auction) =>
    serve(
      auction,
      offersIn(auction.bids).sort((a, b) => score(b) - score(a)),
    ),
};
