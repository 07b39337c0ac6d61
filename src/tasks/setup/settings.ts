// One set of rules for a setting's value, whether it comes from a flag or from a program.
import { z } from 'zod';
import { LIMITS } from '../../formats/limits.js';
import { DECIMAL_MARKS } from '../../formats/numbers.js';
import { banField, seedField, supplyField } from '../../formats/scenario/schema.js';
import { InputError } from '../../market/input/errors.js';
import {
  amount,
  choice,
  list,
  mustBe,
  numeric,
  positive,
  probability,
  problemIn,
  section,
  whole,
  yesOrNo,
} from '../../market/input/fields.js';
import {
  DECLARATIONS,
  KNOWLEDGE,
  NOTIONS,
  VERIFIER_MODES,
} from '../../market/scenario/scenario.js';

function span(end: z.ZodType<number>): z.ZodType<readonly [number, number]> {
  return z
    .tuple([end, end], { error: mustBe('a range, such as 2..6') })
    .refine(([least, most]) => least <= most, { error: 'must give its lower end first' });
}

const trueValue = numeric('a number from 0 to 1e200', (n) => n.min(0).max(1e200));

export const SETTINGS = {
  seed: seedField,
  knowledge: choice('knowledge', KNOWLEDGE),
  declarations: choice('kind of declarations', DECLARATIONS),
  notion: choice('notion', NOTIONS),
  verifier: choice('verifier mode', VERIFIER_MODES),
  inspect: probability,
  fine: amount,
  ban: banField,
  rounds: whole(1),
  maxBids: whole(1, LIMITS['bids of one bidder']),
  scores: list(amount),
  decimal: choice('decimal mark', DECIMAL_MARKS),
  budget: whole(1, 1e15),
  time: positive,
  grid: list(trueValue.refine((value) => value > 0, { error: 'must be above 0' })).min(1),
  bidders: span(whole(1, 1000)),
  goods: span(whole(1, 1000)),
  supply: span(supplyField),
  maxSetSize: whole(1, 1000),
  values: span(trueValue).refine(([, most]) => most > 0, { error: 'must reach above 0' }),
};

const { seed, knowledge, declarations, notion, verifier, inspect, fine, ban, maxBids } = SETTINGS;
const shared = { seed, knowledge, declarations, notion, verifier, inspect, fine, ban, maxBids };

function exactlyOr(range: z.ZodType): z.ZodType {
  return z.preprocess((given) => (typeof given === 'number' ? [given, given] : given), range);
}

const loadOptions = section({
  ...shared,
  rounds: SETTINGS.rounds,
  scores: SETTINGS.scores,
  decimal: SETTINGS.decimal,
  supply: z.union([supplyField, z.string()], { error: mustBe('a number or a path') }),
  onWarning: z.unknown(),
}).partial();

const auditOptions = section({
  ...shared,
  market: z.looseObject(
    { goodNames: z.array(z.string()) },
    { error: mustBe('a scenario from loadScenario') },
  ),
  budget: SETTINGS.budget,
  time: SETTINGS.time,
  exhaustive: yesOrNo,
  grid: SETTINGS.grid,
  bidders: exactlyOr(SETTINGS.bidders),
  goods: exactlyOr(SETTINGS.goods),
  supply: exactlyOr(SETTINGS.supply),
  maxSetSize: SETTINGS.maxSetSize,
  values: SETTINGS.values,
}).partial();

function check(schema: z.ZodType, options: unknown): void {
  const { error } = schema.safeParse(options);
  if (error) throw new InputError(`in the options, ${problemIn(error.issues).reason}`);
}

export function checkLoadOptions(options: unknown): void {
  check(loadOptions, options);
}

export function checkAuditOptions(options: unknown): void {
  check(auditOptions, options);
  const { market, ...rest } = options as Record<string, unknown>;
  const narrowing = ['bidders', 'goods', 'supply', 'maxBids', 'maxSetSize', 'values'].find(
    (key) => rest[key] !== undefined,
  );
  if (market && narrowing)
    throw new InputError(`${narrowing} narrows generated markets, so it cannot go with a market`);
}
