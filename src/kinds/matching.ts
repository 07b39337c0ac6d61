// Rankings in which goods have priorities, and may share the capacity of a group.
import { dividedGroup } from '../market/model/priorities.js';
import { NO_VERIFIER } from '../market/scenario/scenario.js';
import { simplerTerms } from '../market/terms/registry.js';
import { strictPriorities } from './enumeration.js';
import { drawTerms } from './generation/priorities.js';
import type { MarketKind } from './kind.js';
import { rankings } from './rankings.js';

export const matching: MarketKind = {
  ...rankings,
  name: 'matching',
  // Nobody can inspect a preference.
  rules: { declarations: 'rankings', verifier: NO_VERIFIER },
  recognises: (market) =>
    rankings.recognises(market) && 'priorities' in market && !!market.priorities,
  // A lie against boston needs three bidders.
  usualDomain: (isGrid) => (isGrid ? { bidders: [1, 3] } : {}),
  drawMarket(draw) {
    const { market, drawValue } = rankings.drawMarket(draw);
    const terms = drawTerms(market, draw.domain.maxGroups ?? 0, draw.random);
    return { market: { ...market, ...terms }, drawValue };
  },
  variants: strictPriorities,
  *simplerMarkets(deviation) {
    yield* rankings.simplerMarkets(deviation);
    for (const terms of simplerTerms(deviation.market)) {
      const market = { ...deviation.market, ...terms };
      if (!dividedGroup(market)) yield { ...deviation, market };
    }
  },
};
