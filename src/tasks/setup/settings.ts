// Every setting, once. Its flag, its library option, its type and its check all come from here.
import * as z from 'zod';
import { LIMITS } from '../../formats/limits.js';
import { DECIMAL_MARKS } from '../../formats/numbers.js';
import { banField, scaleField, seedField, supplyField } from '../../formats/scenario/schema.js';
import type { Load } from '../../formats/table/options.js';
import { KIND_NAMES, type Span } from '../../kinds/generation/domain.js';
import { range } from '../../market/model/bids.js';
import type { Form } from '../../market/model/form.js';
import { TIES } from '../../market/model/terms.js';
import {
  DECLARATIONS,
  KNOWLEDGE,
  NOTIONS,
  TARGETS,
  VERIFIER_MODES,
  type VerifierMode,
  type VerifierPolicy,
} from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import {
  DECIMAL,
  amount,
  choice,
  either,
  list,
  mustBe,
  name,
  numeric,
  positive,
  probability,
  problemIn,
  section,
  whole,
  yesOrNo,
} from '../../market/validation/fields.js';
import { isModulePath } from '../../plugins/local-files.js';

export interface Setting<T> {
  readonly flag: string;
  readonly help: string;
  readonly schema: z.ZodType<T>;
  /** From the flag's text to what the schema reads. */
  readonly split?: (text: string) => unknown;
  /** Its flag gives a list, and may be repeated to add to it. */
  readonly addsUp?: boolean;
}

export type Settings = Readonly<Record<string, Setting<unknown>>>;
export type OptionsOf<Group extends Settings> = {
  readonly [Name in keyof Group]?: Group[Name] extends Setting<infer T> ? T : never;
};

export function setting<T>(
  flag: string,
  help: string,
  schema: z.ZodType<T>,
  split?: Setting<T>['split'],
): Setting<T> {
  return { flag, help, schema, split };
}

function listOf(
  flag: string,
  help: string,
  schema: z.ZodType<number[]>,
): Setting<readonly number[]> {
  return setting(flag, help, schema, (text) => text.split(','));
}

/** `3`, `2..6` or `2-6`. */
function span(flag: string, help: string, end: z.ZodType<number>): Setting<number | Span> {
  const ends = z
    .tuple([end, end], { error: mustBe('a range, such as 2..6') })
    .refine(([least, most]) => least <= most, { error: 'must give its lower end first' });
  const schema = z.preprocess(
    (given) => (typeof given === 'number' ? [given, given] : given),
    ends,
  );
  return setting<number | Span>(flag, help, schema, (text) => {
    const parts = text.split(/\.\.|(?<=\d)-/);
    return parts.length === 1 ? [text, text] : parts;
  });
}

const trueValue = numeric('a number from 0 to 1e200', (n) => n.min(0).max(1e200));
const values = span('--values <range>', 'where true values lie', trueValue) as Setting<Span>;

export const GAME = {
  seed: setting('--seed <n>', 'the same seed gives the same result', seedField),
  knowledge: setting(
    '--knowledge <unknown|known>',
    'with known, bidders’ sets are public and only values may change',
    choice('knowledge', KNOWLEDGE),
  ),
  declarations: setting(
    '--declarations <bids|rankings>',
    'what a bidder hands in',
    choice('kind of declarations', DECLARATIONS),
  ),
};

export const NOTION = {
  notion: setting(
    '--notion <universal|expectation>',
    'must a lie pay on the same coins, or on average?',
    choice('notion', NOTIONS),
  ),
};

const verifierMode = choice('verifier mode', VERIFIER_MODES);
/** A path stays as it is until the module is loaded. */
const verifierChoice = z.custom<VerifierMode | VerifierPolicy>().check(({ value, issues }) => {
  const isOwn =
    typeof value === 'object' ? value !== null : typeof value === 'string' && isModulePath(value);
  if (!isOwn)
    issues.push(...((verifierMode.safeParse(value).error?.issues ?? []) as typeof issues));
});

export const VERIFIER = {
  /** A mode resets the other settings as well, unless they are given too. */
  verifier: setting(
    '--verifier <name|file>',
    'a-posteriori, strong or none (the default for a table), each of which resets those below; or your own module',
    verifierChoice,
  ),
  inspect: setting('--inspect <chance>', 'the chance that a bidder is checked', probability),
  fine: setting('--fine <amount>', 'what being caught costs', amount),
  ban: setting('--ban <rounds|forever>', 'how long a caught bidder sits out', banField),
  noise: setting(
    '--noise <share>',
    'how far a measure may be off, either way, such as 0.1',
    probability,
  ),
  tolerance: setting('--tolerance <share>', 'how far a claim may exceed the measure', amount),
  checks: setting('--checks <n>', 'the most winners that are inspected in a round', whole(0)),
  target: setting(
    '--target <who>',
    `which of them: ${TARGETS.join(', ')}`,
    choice('target', TARGETS),
  ),
};

const load = (least: number): z.ZodType<Load> =>
  either(
    [whole(least), z.string().regex(/\p{L}/u, { error: mustBe('a whole number, or a column') })],
    `a whole number from ${least}, or a column`,
  );
const loads = z
  .tuple([load(0), load(1)])
  .refine(([least, most]) => !(Number(least) > Number(most)), {
    error: 'must give its lower end first',
  });

export const READING = {
  /** For every good, or the path of a table of `good,supply`. */
  supply: setting<number | string>(
    '--supply <n|file>',
    'for every good, or a table of good,supply; with no market, a range',
    z.union([supplyField, z.string().refine((text) => !DECIMAL.test(text))], {
      error: mustBe('a whole number from 1, or a path'),
    }),
  ),
  scores: listOf(
    '--scores <list>',
    'what each position of a ranking is worth, such as 5,3,1',
    list(amount),
  ),
  wants: setting<Load | readonly [Load, Load]>(
    '--wants <n|range|column>',
    'how many single goods each bidder may win, or at least and at most, such as 5..6',
    either([load(1), loads], 'a whole number from 1, a range such as 5..6, or a column'),
    (text) => {
      const ends = text.split(/\.\.|(?<=^\d+)-(?=\d+$)/);
      return ends.length > 1 ? ends : text;
    },
  ),
  clashes: setting('--clashes <file>', 'a table of goods of which nobody may hold two', name),
  ties: setting(
    '--ties <listed|lottery>',
    'what breaks a tie between bidders',
    choice('way to break ties', TIES),
  ),
  decimal: setting(
    '--decimal <point|comma>',
    'how to read a number such as 1,250 in a table',
    choice('decimal mark', DECIMAL_MARKS),
  ),
};

const LONGEST_SCALE = 10_000;

/** `1..5` stands for the whole numbers from 1 to 5. */
function stepsIn(text: string): unknown {
  const [, from, to] = /^(\d+)\.\.(\d+)$/.exec(text)?.map(Number) ?? [];
  return from! <= to! && to! - from! <= LONGEST_SCALE
    ? range(to! - from! + 1).map((at) => from! + at)
    : text.split(',');
}

/** What may be handed in. */
export const FORM = {
  listLength: span(
    '--list-length <range>',
    'how many bids a declaration has, such as 5 or 3..5',
    whole(1, LIMITS['bids of one bidder']),
  ),
  scale: setting<readonly number[]>(
    '--scale <values>',
    'the only values, such as 1..5 or 1,3,10',
    scaleField,
    stepsIn,
  ),
  points: setting('--points <n>', 'the most that a declaration’s values may add up to', positive),
  singles: setting('--singles', 'every bid is on one good', yesOrNo),
};

export function formWith(
  form: Form | undefined,
  { listLength, scale, points, singles }: OptionsOf<typeof FORM>,
): Form | undefined {
  if ((listLength ?? scale ?? points ?? singles) === undefined) return form;
  const length = typeof listLength === 'number' ? ([listLength, listLength] as const) : listLength;
  return {
    ...form,
    ...(length && { length }),
    ...(scale && { scale: scaleField.parse(scale) }),
    ...(points && { points }),
    ...(singles && { singles }),
  };
}

export const PLAY = { rounds: setting('--rounds <n>', 'how many rounds to play', whole(1)) };

export const MAX_BIDS = {
  maxBids: setting(
    '-k, --max-bids <k>',
    'the most bids of one bidder',
    whole(1, LIMITS['bids of one bidder']),
  ),
};

/** Narrows generated markets. A single number means exactly that many. */
export const DOMAIN = {
  kind: setting(
    '--kind <name>',
    `what markets to generate: ${KIND_NAMES.join(', ')}; matching and courses have no verifier (default: the rule’s own, or auction)`,
    choice('kind of market', KIND_NAMES),
  ),
  bidders: span('--bidders <range>', 'how many bidders', whole(1, 1000)),
  goods: span('--goods <range>', 'how many goods', whole(1, 1000)),
  maxSetSize: setting('-d, --max-set-size <d>', 'the most goods in a true set', whole(1, 1000)),
  maxGroups: setting(
    '--max-groups <n>',
    'the most shared capacities (default: 3 if the rule supports groups, else 0)',
    whole(0, 1000),
  ),
  values: {
    ...values,
    schema: values.schema.refine(([, most]) => most > 0, { error: 'must reach above 0' }),
  },
};

export const SUPPLY_RANGE = { supply: span('--supply <range>', 'of each good', supplyField) };

export const SEARCH = {
  exhaustive: setting('--exhaustive', 'try every declaration of a finite grid', yesOrNo),
  grid: listOf(
    '--grid <values>',
    'the values of that grid, such as 1,2,3',
    list(trueValue.refine((value) => value > 0, { error: 'must be above 0' })).min(1),
  ),
  budget: setting(
    '--budget <lies>',
    'how many lies to try (default: a few seconds’ worth)',
    whole(1, 1e15),
  ),
  calls: setting(
    '--calls <n>',
    'the most calls of your own rule, shrinking included; alone, it lifts the default budget',
    whole(2, 1e15),
  ),
  /** Seconds. It only cuts the search short; given alone, it lifts the default budget. */
  time: setting(
    '--time <seconds>',
    'stop after this long; alone, it lifts the default budget',
    positive,
  ),
};

/** Those of the group's settings that were given. */
export function given<Group extends Settings>(
  group: Group,
  options: NoInfer<OptionsOf<Group>>,
): OptionsOf<Group> {
  const entries = Object.entries(options).filter(
    ([name, value]) => name in group && value !== undefined,
  );
  return Object.fromEntries(entries) as OptionsOf<Group>;
}

/** Checks a program's options. `others` are those that have no flag. */
export function checkOptions(options: unknown, group: Settings, others: z.ZodRawShape): void {
  const shape = Object.fromEntries(
    Object.entries(group).map(([name, { schema }]) => [name, schema]),
  );
  const { error } = section({ ...shape, ...others })
    .partial()
    .safeParse(options);
  if (error) throw new InputError(`in the options, ${problemIn(error.issues).reason}`);
}
