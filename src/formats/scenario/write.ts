import {
  Document,
  isCollection,
  isMap,
  isPair,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type ScalarTag,
} from 'yaml';
import { groupBy } from '../../market/model/lists.js';
import { realBidders } from '../../market/scenario/roster.js';
import { TRUTHFUL, nameOf, type Bidder, type Scenario } from '../../market/scenario/scenario.js';
import type { NamedBid, WrittenBid } from '../../market/validation/fields.js';
import { isPlainKey, namedBids } from '../../market/validation/named-bids.js';
import { LIMITS } from '../limits.js';
import { SCENARIO_VERSION } from './schema.js';
import { writeStrategy } from './strategy-choice.js';
import { termKeys, writeTerms } from './terms.js';

function goodsEntry({ goodNames, supply }: Scenario, termsOf: (good: number) => object): unknown {
  const hasTerms = goodNames.some((_, good) => unlessEmpty(termsOf(good)));
  if (!hasTerms && supply.every((units) => units === 1)) return goodNames;
  // An object would put numeric keys first, and the order of the goods breaks ties.
  const needsList = hasTerms || !goodNames.every(isPlainKey);
  return needsList
    ? goodNames.map((name, good) => ({ name, supply: supply[good], ...termsOf(good) }))
    : Object.fromEntries(goodNames.map((name, good) => [name, supply[good]]));
}

function asPeopleWrite(bid: NamedBid): WrittenBid {
  const { goods, units, value } = bid;
  if (!units || !goods.every(isPlainKey)) return bid;
  return { goods: Object.fromEntries(goods.map((name, at) => [name, units[at]!])), value };
}

function bidderEntry(
  { name, types, isScheduled, wants, aliasOf, cartel, strategy }: Bidder,
  goodNames: readonly string[],
  terms: object,
): object {
  const lists = types.map((type) => namedBids(type, goodNames).map(asPeopleWrite));
  const type =
    lists.length === 1 ? { bids: lists[0] } : { [isScheduled ? 'schedule' : 'types']: lists };
  const truthful = 'name' in strategy && strategy.name === nameOf(TRUTHFUL);
  return {
    name,
    ...(aliasOf === undefined ? { wants, ...terms, cartel, ...type } : { aliasOf }),
    strategy: truthful ? undefined : writeStrategy(strategy),
  };
}

/** A market that is drawn afresh each round can only be written as its generator. */
function generatorEntry({ generator, bidders }: Scenario): object {
  const groups = groupBy(realBidders(bidders), (each) =>
    JSON.stringify(writeStrategy(each.strategy)),
  );
  const strategies = [...groups.values()].map((members) => ({
    strategy: writeStrategy(members[0]!.strategy),
    bidders: members.map(({ name }) => name),
  }));
  return { ...generator, strategies };
}

function unlessEmpty<T extends object>(value: T): T | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

/** The scenario as a file holds it. Reading it back gives the same scenario. */
export function scenarioDocument(scenario: Scenario): object {
  const fresh = scenario.generator?.fresh;
  const terms = writeTerms(scenario);
  return {
    version: SCENARIO_VERSION,
    name: scenario.name,
    description: scenario.description,
    goods: fresh ? undefined : goodsEntry(scenario, terms.ofGood),
    ...terms.file,
    // Its absence beside `ties: lottery` marks a witness of 0.2.0.
    lottery: scenario.lottery ?? (scenario.ties === 'lottery' ? 'by-position' : undefined),
    mechanism: scenario.mechanism,
    knowledge: scenario.knowledge,
    declarations: scenario.declarations,
    scores: scenario.scores,
    form: scenario.form,
    notion: scenario.notion,
    verifier: scenario.verifier,
    public: unlessEmpty(scenario.statedFacts),
    seed: scenario.seed,
    coins: Object.fromEntries(scenario.coins),
    rounds: scenario.rounds,
    generator: fresh ? generatorEntry(scenario) : undefined,
    bidders: fresh
      ? undefined
      : scenario.bidders.map((each, at) =>
          bidderEntry(each, scenario.goodNames, terms.ofBidder(at)),
        ),
    expect: scenario.expect,
  };
}

export function scenarioToJson(scenario: Scenario): string {
  return jsonOf(scenarioDocument(scenario));
}

function jsonOf(document: object): string {
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  // One bidder to a line: readable, and a tenth of the size of full indentation.
  const lines = entries.map(([key, value]) => {
    if (key !== 'bidders') return `  "${key}": ${JSON.stringify(value)}`;
    const bidders = (value as object[]).map((bidder) => `    ${JSON.stringify(bidder)}`);
    return `  "bidders": [\n${bidders.join(',\n')}\n  ]`;
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}

const TERM_KEYS = new Set(Object.keys(termKeys('file')));
const ONE_LINE_KEYS = new Set([
  'goods',
  'scores',
  'form',
  'verifier',
  'public',
  'mechanism',
  'caught',
]);

/** YAML 1.1 takes `1e-7` for text, and `1.0e-7` for a number. */
const WITH_POINT: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  identify: (value) => typeof value === 'number' && /^-?\de/.test(String(value)),
  test: /^-?\d\.0e[-+]\d+$/,
  resolve: Number,
  stringify: ({ value }) => String(value).replace('e', '.0e'),
};

/** JSON is YAML too, and is written instead when the market is too large to read back as YAML. */
export function scenarioToYaml(scenario: Scenario): string {
  const json = scenarioToJson(scenario);
  return json.length > LIMITS['bytes of YAML'] / 4 ? json : yamlOf(JSON.parse(json) as object);
}

function yamlOf(value: object): string {
  const document = new Document(value, {
    aliasDuplicateObjects: false,
    // Readers of YAML 1.1, such as PyYAML, would take `no` for false and `12:30` for 750.
    compat: 'yaml-1.1',
    customTags: (tags) => [WITH_POINT, ...tags],
  });
  visit(document, {
    Map(_key, node) {
      if (node.has('value') && node.has('goods')) node.flow = true;
    },
    Pair(_key, { key, value }) {
      if (isScalar(key) && ONE_LINE_KEYS.has(String(key.value)))
        Object.assign(value!, { flow: true });
      if (!isScalar(key) || !TERM_KEYS.has(String(key.value))) return;
      // One line for each good or group, or for the one list of all.
      if (isSeq(value) && !value.items.some(isMap)) value.flow = true;
      else if (isCollection(value)) {
        for (const item of value.items)
          Object.assign(isPair(item) ? item.value! : item!, { flow: true });
      }
    },
    Scalar(_key, node) {
      if (typeof node.value === 'string' && /\p{C}|^=$/u.test(node.value))
        node.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({
    lineWidth: 0,
    flowCollectionPadding: false,
    doubleQuotedAsJSON: true,
  });
}

/** We write all these keys, while a person leaves out the defaults. */
const ALWAYS_WRITTEN = 'name mechanism knowledge declarations notion verifier seed coins rounds';

/** The scenario's name, if its text is just as we lay one out: no comment, and no other spacing. */
export function nameIfAsWritten(text: string): string | undefined {
  const isJson = text.startsWith('{');
  if (!isJson && text.length > LIMITS['bytes of YAML']) return undefined;
  try {
    const value = (isJson ? JSON.parse(text) : parseDocument(text).toJS()) as { name: string };
    const isWhole = ALWAYS_WRITTEN.split(' ').every((key) => key in value);
    return isWhole && (isJson ? jsonOf : yamlOf)(value) === text ? value.name : undefined;
  } catch {
    return undefined;
  }
}
