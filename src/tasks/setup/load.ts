import { existsSync } from 'node:fs';
import * as z from 'zod';
import { bundledNames, bundledPath } from '../../formats/bundled.js';
import { readMarket, type MarketFile } from '../../formats/market.js';
import { looksLikePrefLib } from '../../formats/preflib.js';
import { checkConsistency } from '../../formats/scenario/consistency.js';
import { STANDARD_INPUT, readSource, type Source } from '../../formats/source.js';
import { withSideFiles, type Listeners } from '../../formats/table/side-files/apply.js';
import { bundleSize } from '../../market/model/bundles.js';
import { formAround, type Form } from '../../market/model/form.js';
import { commonPriority, hasPriorities } from '../../market/model/priorities.js';
import {
  DEFAULT_VERIFIER,
  NO_VERIFIER,
  type Rules,
  type Scenario,
} from '../../market/scenario/scenario.js';
import { InputError, inWords, unknownName } from '../../market/validation/errors.js';
import { isModulePath } from '../../plugins/local-files.js';
import { guardedPolicy } from '../../plugins/policy.js';
import {
  FORM,
  GAME,
  MAX_BIDS,
  NOTION,
  PLAY,
  READING,
  VERIFIER,
  checkOptions,
  formWith,
  given,
  type OptionsOf,
} from './settings.js';
import { SIDE_FILES, TABLE } from './table-settings.js';

export const OVERRIDES = { ...GAME, ...NOTION, ...VERIFIER };
const LOADING = {
  ...OVERRIDES,
  ...FORM,
  ...READING,
  ...SIDE_FILES,
  ...TABLE,
  ...PLAY,
  ...MAX_BIDS,
};

/** Settings that take the place of a file's, as the flags of the same names do. */
export type RuleOverrides = OptionsOf<typeof OVERRIDES>;

export interface LoadOptions extends OptionsOf<typeof LOADING>, Listeners {}

export function checkLoadOptions(options: LoadOptions): void {
  checkOptions(options, LOADING, { onWarning: z.unknown(), onNote: z.unknown() });
}

/** Nobody can inspect a preference, so there is no verifier unless one of its settings is given. */
function verifierForPreferences(overrides: RuleOverrides): Rules['verifier'] {
  return Object.keys(given(VERIFIER, overrides)).length > 0 ? DEFAULT_VERIFIER : NO_VERIFIER;
}

/** A user's policy keeps the other settings, so that a file which names it plays as it was saved. */
function verifierNamed(
  choice: RuleOverrides['verifier'],
  usual: Rules['verifier'],
): Rules['verifier'] {
  if (choice === undefined) return usual;
  if (typeof choice === 'string' && isModulePath(choice))
    throw new InputError('load a verifier’s module first, with await loadVerifier(path)');
  if (typeof choice === 'string') return { ...DEFAULT_VERIFIER, mode: choice };
  const policy = guardedPolicy(choice);
  return { ...(usual.mode === 'none' ? DEFAULT_VERIFIER : usual), external: policy.name, policy };
}

export function withOverrides<T extends Rules>(rules: T, overrides: RuleOverrides): T {
  const { verifier: mode, ...penalty } = given(VERIFIER, overrides);
  const turnsToRankings =
    overrides.declarations === 'rankings' && rules.verifier === DEFAULT_VERIFIER;
  const usual = turnsToRankings ? verifierForPreferences(overrides) : rules.verifier;
  const verifier = { ...verifierNamed(mode, usual), ...penalty };
  if (verifier.target && verifier.checks === undefined)
    throw new InputError(
      'a target says who gets the checks that there are, so it needs --checks too',
    );
  return { ...rules, ...given({ ...GAME, ...NOTION }, overrides), verifier };
}

/** People's answers come with no rules. These assume nothing that the user did not say. */
function withUsualRules(
  market: Scenario,
  origin: Scenario['origin'],
  overrides: RuleOverrides,
): Scenario {
  const isMatching =
    hasPriorities(market) &&
    market.bidders.every(
      ({ wants = 1, types }) => wants === 1 && types[0]!.every((bid) => bundleSize(bid) === 1),
    );
  return {
    ...market,
    origin,
    showsForm: true,
    ...(overrides.notion === undefined && { leavesNotionOpen: true }),
    ...(overrides.seed === undefined && { leavesSeedOpen: true }),
    ...(origin === 'table' && { lottery: 'by-name' }),
    ...(commonPriority(market.supply.length, market) && { order: 'by-priority' }),
    mechanism: isMatching ? 'deferred-acceptance' : market.mechanism,
    verifier: verifierForPreferences(overrides),
  };
}

/** What a table's layout lets people hand in: a cell is a bid on one good, and a word or tick has a fixed score. */
function formOfLayout(
  { declarations, scores, bidders }: Scenario,
  file: MarketFile,
): Form | undefined {
  if (declarations === 'rankings' || !(scores ?? file.hasCellForEachGood)) return undefined;
  const types = bidders.map((bidder) => bidder.types[0]!);
  const { singles } = formAround(types);
  const values = scores && new Set([...scores, ...types.flat().map(({ value }) => value)]);
  const scale = values && [...values].filter((score) => score > 0).sort((a, b) => a - b);
  return singles ? { singles, ...(scale && { scale }) } : scale && { scale };
}

/** A file comes before a bundled scenario of the same name. */
export function resolveMarket(pathOrName: string): string {
  if (pathOrName === STANDARD_INPUT || existsSync(pathOrName)) return pathOrName;
  const bundled = bundledPath(pathOrName);
  if (bundled || !/^(paper\/)?[\w-]+$/.test(pathOrName)) return bundled ?? pathOrName;
  const hint = unknownName('bundled scenario', pathOrName, bundledNames());
  throw new InputError(`no such file, and ${hint}`, { file: pathOrName });
}

/** A flag that is ignored in silence would seem to have counted. */
function checkTableOptions(source: Source, options: LoadOptions): void {
  const unused = Object.keys(given(TABLE, options)) as (keyof typeof TABLE)[];
  const flags = unused.map((name) => TABLE[name].flag.split(' ')[0]!);
  const needsTable = (why: string): never => source.fail(`${why}, so it goes only with a table`);
  if (unused.includes('priority')) {
    source.fail(
      '--priority names a column, so it goes only with a table; --priorities takes a file',
    );
  }
  if (unused.includes('tags')) needsTable('--tags names a column');
  if ([options.wants].flat().some((end) => typeof end === 'string'))
    needsTable('this --wants names a column');
  const filter = flags.find((flag) => flag === '--skip' || flag === '--where');
  if (filter) needsTable(`${filter} picks rows and columns`);
  if (flags.length > 0)
    source.warn(`this is not a table, so it was read without ${inWords(flags)}`);
}

export async function scenarioFrom(source: Source, options: LoadOptions): Promise<Scenario> {
  const file = await readMarket(source, options);
  if (!file.isTable) checkTableOptions(source, options);
  const written = await withSideFiles(file, options);
  const { maxBids, ties, rounds = written.rounds, scores = written.scores } = options;
  const statedFacts =
    maxBids === undefined ? written.statedFacts : { ...written.statedFacts, maxBids };
  const market = { ...written, statedFacts, rounds, scores, ...(ties && { ties }) };
  const origin = file.isTable ? 'table' : looksLikePrefLib(source) ? 'preflib' : undefined;
  const ruled = withOverrides(origin ? withUsualRules(market, origin, options) : market, options);
  const form = formWith(origin ? formOfLayout(ruled, file) : ruled.form, options);
  const scenario = form ? { ...ruled, form } : ruled;
  if (options.tags !== undefined && options.reserves === undefined)
    source.warn('the tags count for nothing until --reserves says which places go to them first');
  checkConsistency(scenario, ({ path, reason }) => {
    throw new InputError(reason, file.placeOf(path));
  });
  return scenario;
}

/** Reads a market in any format from a path, a bundled scenario's name, or `-` for standard input. */
export async function loadScenario(
  pathOrName: string,
  options: LoadOptions = {},
): Promise<Scenario> {
  const { onWarning, onNote, encoding } = options;
  const source = await readSource(resolveMarket(pathOrName), onWarning, onNote, encoding);
  return scenarioFrom(source, options);
}
