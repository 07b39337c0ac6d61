// Bidders take their best bid that fits: in listed order, for contrast, or in a uniformly random one.
import { bySelection, drawnOrder } from '../../market/chance/order.js';
import { range } from '../../market/model/bids.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { choosingInTurn, takesHerBest } from '../parts/in-turn.js';
import { inMarketOrder } from '../parts/market-order.js';

export const serialDictatorship = inMarketOrder({
  name: 'serial-dictatorship',
  claims: {
    source: 'for contrast',
    summary: 'bidders choose in listed order',
    truthful: 'any k',
    needsNoVerifier: true,
    truthfulWhenFilled: takesHerBest,
    priority: 'bidders',
    guarantee: 'none',
    ratio: () => undefined,
  },
  supports: { quantities: true },
  keepsMinimums: ({ fill }) => fill === true,
  ...choosingInTurn(({ bids }) => range(bids.length)),
});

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
  ...choosingInTurn((auction, coins, explain) => drawnOrder(auction, bySelection, coins, explain)),
};
