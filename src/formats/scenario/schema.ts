import * as z from 'zod';
import { strategies, strategyNames } from '../../agents/registry.js';
import { generators } from '../../market/generators/generator.js';
import { DEFAULT_SIZE } from '../../market/generators/registry.js';
import {
  DECLARATIONS,
  KNOWLEDGE,
  NOTIONS,
  TARGETS,
  VERIFIER_MODES,
} from '../../market/scenario/scenario.js';
import * as field from '../../market/validation/fields.js';
import {
  byName,
  choice,
  either,
  list,
  mustBe,
  name,
  numeric,
  section,
  whole,
} from '../../market/validation/fields.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import { LIMITS } from '../limits.js';
import { rankedScript } from './rankings.js';
import { external } from './strategy-choice.js';
import { termKeys } from './terms.js';

export const SCENARIO_VERSION = 1;

export const seedField = numeric('a whole number', (n) =>
  n.int({ error: mustBe('a whole number') }),
);
const listLength = whole(1, LIMITS['bids of one bidder']);
const lengthField = either(
  [
    listLength.transform((count) => [count, count] as [number, number]),
    z.tuple([listLength, listLength]),
  ],
  'a whole number from 1, or a range of them',
).refine(([fewest, most]) => fewest <= most, { error: 'must give its lower end first' });
/** A 0 is no bid, so it needs no place on a scale. */
export const scaleField = list(field.amount)
  .refine((values) => values.some((value) => value > 0), { error: 'must hold a value above 0' })
  .transform((values) => [...new Set(values)].filter((value) => value > 0).sort((a, b) => a - b));
export const banField = either([z.literal('forever'), whole(0)], '"forever" or a number of rounds');
export const supplyField = whole(1);
/** Of one good, which is closed if it has none. */
const unitsField = whole(0);

const anyNumber = numeric('a finite number', (n) => n);
const bidList = list(field.namedBid);

export const generatorSize = {
  bidders: whole(1, LIMITS.bidders).default(DEFAULT_SIZE.bidders),
  goods: whole(1, LIMITS.goods).default(DEFAULT_SIZE.goods),
  maxBids: whole(1, LIMITS['bids of one bidder']).default(DEFAULT_SIZE.maxBids),
  maxSetSize: whole(1, LIMITS.goods).default(DEFAULT_SIZE.maxSetSize),
  supply: supplyField.default(DEFAULT_SIZE.supply),
};

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema defines it
function scenarioShape<Strategy extends z.ZodType>(strategy: Strategy) {
  const generator = section({
    name: choice(
      'generator',
      generators.map((each) => each.name),
    ),
    ...generatorSize,
    fresh: field.yesOrNo.default(false).describe('Draw a new market for each round.'),
    strategies: either(
      [
        byName(field.probability),
        list(
          section({
            strategy,
            share: field.probability.optional(),
            bidders: list(name).optional(),
          }),
        ),
      ],
      'a mapping from strategies to shares, or a list',
    ).optional(),
  });
  return section({
    $schema: z.string().optional(),
    version: whole(1).optional().describe('The format’s version; 1 if absent.'),
    name: name.optional(),
    description: z.string({ error: mustBe('text') }).optional(),
    goods: either(
      [
        list(
          either(
            [name, section({ name, supply: unitsField.default(1), ...termKeys('good') })],
            'a name',
          ),
        ),
        byName(unitsField),
      ],
      'a list of names, or a mapping from names to supplies',
    ).optional(),
    ...termKeys('file'),
    lottery: choice('kind of lottery', ['by-position', 'by-name'] as const)
      .optional()
      .describe('Does a bidder’s luck go with her place in the list, or with her name?'),
    mechanism: either(
      [choice('mechanism', mechanismNames), external],
      'a mechanism’s name',
    ).optional(),
    knowledge: choice('knowledge', KNOWLEDGE).optional().describe('Are bidders’ sets public?'),
    declarations: choice('kind of declarations', DECLARATIONS).optional(),
    form: section({
      length: lengthField.optional().describe('The fewest and the most bids of a declaration.'),
      scale: scaleField.optional().describe('The only values that may be declared.'),
      points: field.positive.optional().describe('The most that they may add up to.'),
      singles: field.yesOrNo.optional().describe('Every bid is on one good.'),
    }).optional(),
    scores: list(field.amount).optional().describe('The value of each position in a ranking.'),
    notion: choice('notion', NOTIONS).optional(),
    verifier: section({
      mode: choice('verifier mode', VERIFIER_MODES).optional(),
      inspect: field.probability.optional().describe('The chance that a bidder is checked.'),
      fine: field.amount.optional(),
      ban: banField.optional().describe('The rounds that a caught bidder sits out.'),
      noise: field.probability
        .optional()
        .describe('It measures worth × (1 + e), with e uniform in ±noise.'),
      tolerance: field.amount
        .optional()
        .describe('The share by which a claim may exceed the measure.'),
      checks: whole(0).optional().describe('The most winners that are inspected in a round.'),
      target: choice('target', TARGETS).optional(),
      external: field.name.optional().describe('The name of a policy that --verifier must load.'),
      patience: field.probability
        .optional()
        .describe('In an audit, a ban’s t-th round costs patience^t of her honest utility.'),
    }).optional(),
    public: section({
      maxSetSize: whole(1).optional(),
      maxBids: whole(1, LIMITS['bids of one bidder']).optional(),
      valueBound: field.positive.optional(),
    }).optional(),
    seed: seedField.optional(),
    coins: byName(numeric('a draw, at least 0 and below 1', (n) => n.min(0).lt(1)))
      .optional()
      .describe('Pins a mechanism’s coins, by label.'),
    rounds: whole(1).optional(),
    bidders: list(
      section({
        name,
        bids: bidList.optional().describe('Her true type.'),
        ranking: field.order.optional().describe('In place of bids: single goods, best first.'),
        ...termKeys('bidder'),
        types: list(bidList).min(1, { error: 'must hold at least one type' }).optional(),
        schedule: list(bidList)
          .min(1, { error: 'must hold at least one round' })
          .optional()
          .describe('In place of bids: her type in each round, which repeats.'),
        aliasOf: name.optional().describe('In place of a type: whose false name this is.'),
        cartel: name
          .optional()
          .describe('Its members are compared with all of them being truthful.'),
        strategy: strategy.optional(),
      }),
    ).optional(),
    generator: generator.optional().describe('In place of goods and bidders.'),
    expect: section({
      caught: list(name).optional(),
      awards: byName(list(name).nullable()).optional(),
      lyingPaid: byName(field.yesOrNo).optional(),
      utility: byName(anyNumber).optional(),
      welfare: anyNumber.optional(),
    }).optional(),
  });
}

/** Leaves strategies unchecked: one is checked against its own parameters, once its name is known. */
export const scenarioFile = scenarioShape(z.unknown());
export type ScenarioFile = z.output<typeof scenarioFile>;
export type BidderEntry = NonNullable<ScenarioFile['bidders']>[number];

/** For editors. */
export function scenarioJsonSchema(): object {
  const strategy = z.union([
    z.enum(strategyNames),
    external.loose(),
    rankedScript,
    ...strategies.map((each) => each.parameters.extend({ name: z.literal(each.name) })),
  ]);
  return {
    ...z.toJSONSchema(scenarioShape(strategy), { io: 'input', target: 'draft-7' }),
    title: 'Bluffbox scenario',
    anyOf: [{ required: ['goods', 'bidders'] }, { required: ['generator'] }],
  };
}
