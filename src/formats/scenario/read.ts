import { basename, extname } from 'node:path';
import type { MarketSize } from '../../market/generators/generator.js';
import { generateMarket } from '../../market/generators/registry.js';
import { range, type Bids } from '../../market/model/bids.js';
import { cast, type Casting } from '../../market/scenario/casting.js';
import { withNamesToPlay } from '../../market/scenario/roster.js';
import {
  DEFAULT_RULES,
  DEFAULT_VERIFIER,
  NO_VERIFIER,
  TRUTHFUL,
  scenarioOf,
  type Bidder,
  type Expectations,
  type Scenario,
  type StrategyChoice,
} from '../../market/scenario/scenario.js';
import { InputError, quoted, type KeyPath, type Place } from '../../market/validation/errors.js';
import { problemIn } from '../../market/validation/fields.js';
import { NameIndex, type Complain } from '../../market/validation/named-bids.js';
import { mechanisms } from '../../mechanisms/registry.js';
import { complainOf, type Document } from '../document/document.js';
import { LIMITS, checkLimit, type Limit } from '../limits.js';
import type { Source } from '../source.js';
import { TrueTypes } from '../true-types.js';
import { aboutAliases, readAliases, realEntries } from './aliases.js';
import { readRanking, withRankedScript } from './rankings.js';
import { SCENARIO_VERSION, scenarioFile, type BidderEntry, type ScenarioFile } from './schema.js';
import { readStrategy } from './strategy-choice.js';
import { readTerms } from './terms.js';

export function nameFromFile(file: string): string {
  return basename(file, extname(file));
}

export function checkGeneratorSize(size: MarketSize, place: Place): void {
  const bids = size.bidders * size.maxBids;
  checkLimit('bids', bids, place);
  checkLimit('goods in all bids together', bids * Math.min(size.maxSetSize, size.goods), place);
}

/** Call it before the schema, because a later version's new keys are not the user's mistake. */
export function checkVersion(
  value: unknown,
  newest: number,
  what: string,
  place: () => Place,
): void {
  const version = Number((value as { version?: unknown } | null)?.version);
  if (!(version > newest)) return;
  const reason = `this ${what} has version ${version}, but this Bluffbox reads up to ${newest}`;
  throw new InputError(`${reason}; upgrade it`, place());
}

/** Runs before the schema, which would copy every item of a list that is too long. */
function checkListSizes(document: Document): void {
  function itemsOf(list: unknown, limit: Limit, path: KeyPath): unknown[] {
    const items: unknown[] = Array.isArray(list) ? list : [];
    if (items.length > LIMITS[limit]) checkLimit(limit, items.length, document.placeOf(path));
    return items;
  }
  const { goods, bidders } = (document.value ?? {}) as Record<string, unknown>;
  itemsOf(goods, 'goods', ['goods']);
  itemsOf(bidders, 'bidders', ['bidders']).forEach((bidder, at) => {
    const { bids, ranking, types, schedule } = (bidder ?? {}) as Record<string, unknown>;
    for (const list of [bids, ranking, ...itemsOf(types ?? schedule, 'bids', ['bidders', at])]) {
      itemsOf(list, 'bids of one bidder', ['bidders', at]);
    }
  });
}

/** These override the file's, and must be known before a generator draws or a ranking is valued. */
type Overrides = Pick<ScenarioFile, 'seed'> & { readonly scores?: readonly number[] };

/** Version 0.2.0 drew lots only for rules that read priorities, and its witnesses must still replay. */
function tiesIn({ name, mechanism, ties, lottery }: ScenarioFile): ScenarioFile['ties'] {
  const rule = mechanisms.find((each) => each.name === mechanism);
  const wasIgnored = name === 'witness' && !lottery && rule && !rule.supports?.priorities;
  return wasIgnored && ties === 'lottery' ? undefined : ties;
}

export function readScenario(
  document: Document,
  source: Source,
  overrides: Overrides = {},
): Scenario {
  const complain: Complain = complainOf(document);
  checkVersion(document.value, SCENARIO_VERSION, 'scenario', () => document.placeOf(['version']));
  checkListSizes(document);
  const parsed = scenarioFile.safeParse(document.value);
  if (!parsed.success) complain(problemIn(parsed.error.issues));
  const file = parsed.data;

  const seed = overrides.seed ?? file.seed ?? DEFAULT_RULES.seed;
  const entries = file.bidders ?? [];
  const longest = entries.reduce((most, each) => Math.max(most, each.ranking?.length ?? -1), -1);
  const hasRankings = longest >= 0;
  const scores = hasRankings
    ? (overrides.scores ?? file.scores ?? range(longest).map((at) => longest - at))
    : file.scores;
  const market = file.generator
    ? generatedMarket(file, seed, document)
    : listedMarket(file, scores ?? [], document, source);
  const written = {
    file: { ...file, ties: tiesIn(file) },
    goods: goodsOf(file, document),
    bidders: realEntries(entries, complain),
  };
  const scenario: Scenario = {
    ...market,
    ...readTerms(written, market, aboutAliases(market, complain)),
    name: file.name ?? nameFromFile(source.file),
    description: file.description,
    mechanism: file.mechanism ?? DEFAULT_RULES.mechanism,
    knowledge: file.knowledge ?? DEFAULT_RULES.knowledge,
    declarations: file.declarations ?? (hasRankings ? 'rankings' : DEFAULT_RULES.declarations),
    notion: file.notion ?? DEFAULT_RULES.notion,
    scores,
    // Nobody can inspect a preference, unless the file says how.
    verifier: file.verifier
      ? { ...DEFAULT_VERIFIER, ...file.verifier }
      : hasRankings
        ? NO_VERIFIER
        : DEFAULT_VERIFIER,
    ...(file.form && { form: file.form }),
    statedFacts: { ...market.statedFacts, ...file.public },
    seed,
    ...(file.lottery === 'by-name' && { lottery: file.lottery }),
    coins: new Map(Object.entries(file.coins ?? {})),
    rounds:
      file.rounds ??
      entries.reduce((most, { schedule = [] }) => Math.max(most, schedule.length), 1),
  };
  return { ...scenario, expect: file.expect && expectations(file.expect, scenario, complain) };
}

function goodsOf(
  { goods = [] }: ScenarioFile,
  document: Document,
): { name: string; supply: number }[] {
  if (Array.isArray(goods)) {
    return goods.map((good) => (typeof good === 'string' ? { name: good, supply: 1 } : good));
  }
  const inFileOrder = document.keysOf('goods').filter((name) => Object.hasOwn(goods, name));
  const names = new Set([...inFileOrder, ...Object.keys(goods)]);
  return [...names].map((name) => ({ name, supply: goods[name]! }));
}

function listedMarket(
  file: ScenarioFile,
  scores: readonly number[],
  document: Document,
  source: Source,
): Scenario {
  const complain: Complain = complainOf(document);
  const goods = goodsOf(file, document);
  const entries = file.bidders ?? [];
  for (const [key, { length }] of [['goods', goods] as const, ['bidders', entries] as const]) {
    const reason = file[key] ? `${key} must not be empty` : `${key} is missing`;
    if (length === 0) complain({ path: [key], reason });
    source.checkLimit(key, length);
  }
  const goodNames = goods.map(({ name }) => name);
  if (goodNames.includes('')) complain({ path: ['goods'], reason: 'a good has an empty name' });
  const goodIndex = new NameIndex('good', goodNames, complain, (at) => ['goods', at]);
  const bidderNames = entries.map(({ name }) => name);
  new NameIndex('bidder', bidderNames, complain, (at) => ['bidders', at, 'name']);

  const catalogue = { goodNames, goodIndex, scores, complain };
  const trueTypes = new TrueTypes(goodNames);
  let bidCount = 0;

  function typesOf(entry: BidderEntry, path: KeyPath): Bids[] {
    const { name, bids, ranking, schedule, types = schedule } = entry;
    if ([bids, ranking, entry.types, schedule].filter(Boolean).length !== 1) {
      const reason = `${quoted(name)} needs either "bids" or "types" or "ranking" or "schedule"`;
      complain({ path, reason });
    }
    if (ranking) {
      const ranked = readRanking(ranking, catalogue, [...path, 'ranking']);
      source.checkLimit('bids of one bidder', ranked.length);
      source.checkLimit('bids', (bidCount += ranked.length));
      return [ranked];
    }
    return (types ?? [bids!]).map((written, index) => {
      const where = types ? [...path, schedule ? 'schedule' : 'types', index] : [...path, 'bids'];
      source.checkLimit('bids', (bidCount += written.length));
      const lineOf = (bid: number): number | undefined => document.placeOf([...where, bid]).line;
      return trueTypes.read(name, goodIndex.bidsOf(written, where), lineOf);
    });
  }

  function strategyOf({ strategy }: BidderEntry, path: KeyPath): StrategyChoice {
    if (strategy === undefined) return TRUTHFUL;
    return readStrategy(withRankedScript(strategy, catalogue, path), path, complain);
  }

  const real = realEntries(entries, complain).map((entry, at): Bidder => ({
    name: entry.name,
    types: typesOf(entry, ['bidders', at]),
    ...(entry.schedule && { isScheduled: true }),
    ...(entry.wants && { wants: entry.wants }),
    ...(entry.cartel !== undefined && { cartel: entry.cartel }),
    strategy: strategyOf(entry, ['bidders', at, 'strategy']),
  }));
  trueTypes.warn(source);
  const bidders = [...real, ...readAliases(entries, real, catalogue)];
  const supply = goods.map((good) => good.supply);
  return withNamesToPlay(scenarioOf({ name: '', goodNames, supply, bidders }));
}

function generatedMarket(file: ScenarioFile, seed: number, document: Document): Scenario {
  const complain: Complain = complainOf(document);
  for (const key of ['goods', 'bidders'] as const) {
    if (file[key]) complain({ path: [key], reason: `a generator makes its own ${key}; drop one` });
  }
  const { strategies = [], ...generator } = file.generator!;
  checkGeneratorSize(generator, document.placeOf(['generator']));
  const market = generateMarket(generator, seed);
  const names = market.bidders.map(({ name }) => name);
  const index = new NameIndex('bidder', names, complain);
  const path = ['generator', 'strategies'];
  const castings: Casting[] = Array.isArray(strategies)
    ? strategies.map(({ strategy, share, bidders }, at) => ({
        strategy: readStrategy(strategy, [...path, at, 'strategy'], complain),
        bidders: bidders && index.setOf(bidders, [...path, at, 'bidders']),
        share,
      }))
    : Object.entries(strategies).map(([name, share]) => ({
        strategy: readStrategy(name, [...path, name], complain),
        share,
      }));
  try {
    return cast({ ...market, generator }, castings);
  } catch (error) {
    throw error instanceof InputError ? complain({ path, reason: error.reason }) : error;
  }
}

function expectations(
  written: NonNullable<ScenarioFile['expect']>,
  scenario: Scenario,
  complain: Complain,
): Expectations {
  const names = scenario.bidders.map(({ name }) => name);
  const bidders = new NameIndex('bidder', names, complain);
  const goods = new NameIndex('good', scenario.goodNames, complain);
  bidders.setOf(written.caught ?? [], ['expect', 'caught']);
  for (const key of ['awards', 'lyingPaid', 'utility'] as const) {
    for (const name of Object.keys(written[key] ?? {}))
      bidders.indexOf(name, ['expect', key, name]);
  }
  const awards = Object.entries(written.awards ?? {}).map(([name, set]) => {
    goods.setOf(set ?? [], ['expect', 'awards', name]);
    return [name, set ?? []] as const;
  });
  return { ...written, awards: written.awards && Object.fromEntries(awards) };
}
