// The rows of `paper` for what it only sketches: demand oracles, and generalized single-minded bidders.
import { relative } from 'node:path';
import { packageFile } from '../../formats/package.js';
import { DEFAULT_DOMAIN } from '../../kinds/generation/domain.js';
import { kindFor } from '../../kinds/registry.js';
import { keyedCoins } from '../../market/chance/coins.js';
import { Random } from '../../market/chance/random.js';
import { writtenOut } from '../../market/demand/wants.js';
import { awardsOf } from '../../market/model/allocator.js';
import { ratioOf, type Market } from '../../market/model/auction.js';
import { range, sameAward } from '../../market/model/bids.js';
import { marketOf } from '../../market/scenario/family.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { loadRule } from '../../plugins/rule.js';
import { counted, figure, shellWord } from '../../report/text.js';
import { generatedGame } from '../audit/generated.js';
import { guaranteeOn, measure } from '../compare/measure.js';
import { noLiePays, paperScenario, payingLie, type Evidence } from './evidence.js';

const MARKETS = 200;
const LIES = 10_000;
const BY_DEMAND = ['greedy', 'price-update', 'price-update-top-first', 'rand-poly'];
const SURPLUS_ORACLE = packageFile('examples/surplus-oracle.mjs');

/** The markets that an audit would generate for this rule. */
async function marketsFor(name: string): Promise<Market[]> {
  const { domain } = generatedGame(await loadBuiltIn(name), {}, DEFAULT_DOMAIN);
  const draw = { domain, reach: 1, mayRepeat: true, random: new Random('paper', name) };
  return range(MARKETS).map(() => kindFor(domain).drawMarket(draw).market);
}

export async function demandIsEnough(): Promise<Evidence> {
  const rules = await Promise.all(BY_DEMAND.map(loadBuiltIn));
  const agreeing = (await marketsFor('draft')).filter((market, seed) => {
    const plain = { ...market, wants: undefined, bids: writtenOut(market, Infinity)! };
    return rules.every((rule) => {
      const [asked, written] = [market, plain].map((each) =>
        awardsOf(rule, each, keyedCoins([seed])),
      );
      return asked!.every((award, at) => sameAward(award, written![at]!));
    });
  });
  return {
    figure: `asked for demand, ${rules.length} rules allocate as on the bids written out in ${agreeing.length} of ${MARKETS} markets`,
    searched: counted(MARKETS, 'market'),
    holds: agreeing.length === MARKETS,
    commands: [],
  };
}

export async function surplusOracleLie(): Promise<Evidence> {
  const { mechanism } = await loadRule({ kind: 'module', file: SURPLUS_ORACLE });
  const nearby = relative('.', SURPLUS_ORACLE);
  const path = shellWord(nearby.startsWith('..') ? SURPLUS_ORACLE : nearby);
  return payingLie('demand-oracle', { mechanism, title: 'the surplus oracle', path });
}

/** Under the paper's verifier, which generated courses would otherwise lack. */
export function liesInKind(name: string, kind: 'courses' | 'quantities'): Promise<Evidence> {
  const options = { kind, verifier: 'a-posteriori', bidders: [1, 8], budget: LIES } as const;
  return noLiePays(name, options, `--kind ${kind} --verifier a-posteriori --bidders 1..8`);
}

export async function knapsackRatio(): Promise<Evidence> {
  const knapsack = await loadBuiltIn('knapsack');
  const markets = await marketsFor('knapsack');
  const ratios = markets.map((market) =>
    ratioOf(solve(market).value, measure(market, knapsack, 1).welfare.value),
  );
  const [ratio, guarantee] = [Math.max(...ratios), guaranteeOn(markets[0]!, knapsack)!];
  return {
    figure: `knapsack: worst ratio ${figure(ratio, 4)} ≤ ${figure(guarantee, 4)}`,
    searched: counted(MARKETS, 'market'),
    holds: ratio <= guarantee,
    commands: [],
  };
}

/** The guarantee that stands above a lower bound on this file's goods. */
export async function greedyUpperBound(file: string): Promise<Evidence> {
  const market = marketOf(await paperScenario(file));
  const guarantee = guaranteeOn(market, await loadBuiltIn('greedy'))!;
  return {
    figure: `that is our best lower bound, at m = ${market.supply.length}. greedy’s upper bound is m, so ${figure(guarantee)} there`,
    holds: undefined,
    commands: [`compare paper/${file} --mechanism greedy`],
  };
}
