// Algorithms 1 to 4. Prices start at μ/(4bm). Bidders in turn take their best bid whose goods remain
// and whose value reaches its price, and those goods' prices grow.
import { priceMechanism } from '../parts/price-mechanism.js';

export const priceUpdate = priceMechanism(
  'price-update',
  { topFirst: false, rounding: false },
  { source: 'Algorithm 1', summary: 'rising prices, bidders in listed order' },
);

export const priceUpdateTopFirst = priceMechanism(
  'price-update-top-first',
  { topFirst: true, rounding: false },
  { source: 'Algorithm 2', summary: 'rising prices, the highest declarer first' },
);

export const rounding = priceMechanism(
  'rounding',
  { topFirst: false, rounding: true },
  { source: 'Algorithm 3', summary: 'slowly rising prices, awards by chance' },
);

export const roundingTopFirst = priceMechanism(
  'rounding-top-first',
  { topFirst: true, rounding: true },
  { source: 'Algorithm 4', summary: 'rounding, the highest declarer first' },
);
