import type { Market } from '../market/model/auction.js';
import { marketOf } from '../market/scenario/family.js';
import type { Rules, Scenario } from '../market/scenario/scenario.js';
import { namedGoods } from '../market/validation/named-bids.js';
import { TOOL_VERSION } from './package.js';

export function rulesSettings(rules: Rules): Rules & { readonly version: string } {
  const { mechanism, knowledge, declarations, verifier, notion, seed } = rules;
  return { version: TOOL_VERSION, mechanism, knowledge, declarations, verifier, notion, seed };
}

function oneOrAll<T>(list: readonly T[] | undefined): T | readonly T[] | undefined {
  return list?.every((each) => each === list[0]) ? list[0] : list;
}

/** The tool's version and every setting in force, for the `settings` of a document. */
export function settingsOf(scenario: Scenario, market: Market = marketOf(scenario)): object {
  const { maxSetSize, maxBids, valueBound, supply, wants } = market;
  return {
    ...rulesSettings(scenario),
    public: { maxSetSize, maxBids, valueBound },
    supply: oneOrAll(supply),
    wants: oneOrAll(wants),
    wantsAtLeast: oneOrAll(market.wantsAtLeast),
    minimum: oneOrAll(market.minimums),
    mayClose: oneOrAll(market.mayClose),
    fill: market.fill,
    clashes: market.clashes?.map((goods) => namedGoods(goods, market.goodNames)),
    scores: scenario.scores ?? market.scores,
    form: scenario.form,
    ties: scenario.ties,
    lottery: scenario.lottery,
    coins: Object.fromEntries(scenario.coins),
    rounds: scenario.rounds,
    generator: scenario.generator,
  };
}
