import { parseScenario } from '../../src/index.js';
import { scenario } from '../support/markets.js';

/** `'a:3 b:2 | a:2'` on two goods, with public sets and a verifier that bans nobody. */
export function auction(types: string, mechanism: string, verifier = {}, changes = {}) {
  return scenario([1, 1], types.split('|'), {
    mechanism,
    knowledge: 'known',
    verifier: { mode: 'a-posteriori', inspect: 1, fine: 0, ban: 0, ...verifier },
    ...changes,
  });
}

/** Lists such as `'bac'`, and for each good the bidders in order of priority, such as `'132'`. */
export function schoolChoice(
  mechanism: string,
  lists: string[],
  orders: string[],
  supply = [1, 1, 1],
) {
  const byGood = (values) => Object.fromEntries(values.map((each, at) => ['abc'[at], each]));
  return parseScenario(
    JSON.stringify({
      mechanism,
      goods: byGood(supply),
      priorities: byGood(orders.map((order) => [...order].map((bidder) => `p${bidder}`))),
      bidders: lists.map((list, at) => ({ name: `p${at + 1}`, ranking: [...list] })),
    }),
  );
}

/** Each bidder's goods as letters, or `-`. */
export function matchingOf({ awards, example }) {
  return example
    .map(({ bidder }) => awards.find((award) => award.bidder === bidder)?.goods.join('') ?? '-')
    .join('');
}

/** The first bidder wins if both declare or both stay away from b; else the second does. */
export const pennies = {
  name: 'pennies',
  allocate({ bids }) {
    const [first, second] = bids.map((list) => list.some(({ goods }) => goods[0] === 1));
    const winner = first === second ? 0 : 1;
    return bids.map((list, at) => {
      const index = list.findIndex(({ goods }) => goods[0] === 0);
      return at === winner && index >= 0 ? index : null;
    });
  },
};

export const PENNIES = auction('a:2 b:1 | a:3 b:1', 'greedy', { mode: 'none' });
