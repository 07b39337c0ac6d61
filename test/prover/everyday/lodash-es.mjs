import { cloneDeep, sortBy } from 'lodash-es';
import { offersIn, serve } from './serve.mjs';

export default {
  allocate: (auction) =>
    serve(
      auction,
      sortBy(offersIn(cloneDeep(auction.bids)), ({ value }) => -value),
    ),
};
