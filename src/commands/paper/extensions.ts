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
import { shellWord } from '../../report/text.js';
import { runAuditNow } from '../audit/audit.js';
import { generatedGame } from '../audit/generated.js';
import { prepareAudit } from '../audit/plan.js';
import { guaranteeOn, measure } from '../compare/measure.js';
import { LIES_ON_ONE_MARKET, paperScenario } from './evidence.js';
import type { Evidence } from './view.js';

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
    finding: { of: 'demand', rules: rules.length, agreeing: agreeing.length, markets: MARKETS },
    holds: agreeing.length === MARKETS,
    commands: [],
  };
}

export async function surplusOracleLie(): Promise<Evidence> {
  const { mechanism } = await loadRule({ kind: 'module', file: SURPLUS_ORACLE });
  const options = { market: await paperScenario('demand-oracle'), budget: LIES_ON_ONE_MARKET };
  const { witness } = runAuditNow(prepareAudit({ mechanism }, options));
  const nearby = relative('.', SURPLUS_ORACLE);
  const file = shellWord(nearby.startsWith('..') ? SURPLUS_ORACLE : nearby);
  return {
    finding: { of: 'witness', witness, against: 'the surplus oracle' },
    holds: witness !== undefined,
    commands: [`audit paper/demand-oracle --mechanism ${file} --budget ${LIES_ON_ONE_MARKET}`],
  };
}

/** Under the paper's verifier, which generated courses would otherwise lack. */
export async function liesInKind(name: string, kind: 'courses' | 'quantities'): Promise<Evidence> {
  const options = { kind, verifier: 'a-posteriori', bidders: [1, 8], budget: LIES } as const;
  const report = runAuditNow(prepareAudit({ mechanism: await loadBuiltIn(name) }, options));
  return {
    finding: { of: 'audit', name, report },
    holds: report.verdict !== 'manipulable',
    commands: [
      `audit --mechanism ${name} --kind ${kind} --verifier a-posteriori --bidders 1..8 --budget ${LIES}`,
    ],
  };
}

export async function knapsackRatio(): Promise<Evidence> {
  const knapsack = await loadBuiltIn('knapsack');
  const markets = await marketsFor('knapsack');
  const ratios = markets.map((market) =>
    ratioOf(solve(market).value, measure(market, knapsack, 1).welfare.value),
  );
  const [ratio, guarantee] = [Math.max(...ratios), guaranteeOn(markets[0]!, knapsack)!];
  return {
    finding: { of: 'ratio', name: 'knapsack', ratio, guarantee, markets: MARKETS },
    holds: ratio <= guarantee,
    commands: [],
  };
}

/** The guarantee that stands above a lower bound on this file's goods. */
export async function greedyUpperBound(file: string): Promise<Evidence> {
  const market = marketOf(await paperScenario(file));
  const guarantee = guaranteeOn(market, await loadBuiltIn('greedy'))!;
  return {
    finding: { of: 'upper-bound', guarantee, goods: market.supply.length },
    holds: undefined,
    commands: [`compare paper/${file} --mechanism greedy`],
  };
}
