// `serial-dictatorship` in a uniformly random order.
import { bySelection } from '../../market/chance/order.js';
import { drawnOrder } from '../../market/model/drawn-order.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { takesHerBest } from '../parts/within-reach.js';
import { chooseInTurn, chooseSetsInTurn } from './serial-dictatorship.js';

export const randomSerialDictatorship: BuiltInMechanism = {
  name: 'random-serial-dictatorship',
  claims: {
    source: 'Abdulkadiroğlu, Sönmez',
    summary: 'bidders choose in a random order',
    truthful: 'any k',
    needsNoVerifier: true,
    truthfulWhenFilled: takesHerBest,
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { groups: true, quantities: true },
  keepsMinimums: ({ fill }) => fill === true,
  allocate: (auction, coins, explain) =>
    chooseInTurn(auction, drawnOrder(auction, bySelection, coins, explain), explain),
  allocateSeveral: (auction, coins, explain) =>
    chooseSetsInTurn(auction, drawnOrder(auction, bySelection, coins, explain), explain),
};
