import { offersIn, serve } from './serve.mjs';

export default {
  allocate(auction) {
    const copy = JSON.parse(JSON.stringify(auction));
    return serve(
      copy,
      offersIn(copy.bids).sort((a, b) => b.value - a.value),
    );
  },
};
