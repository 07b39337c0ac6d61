// Adds what the side files say to a market.
import { sum } from '../../../market/model/bids.js';
import type { Group } from '../../../market/model/terms.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { picked } from '../../../market/terms/term.js';
import { InputError, listed, quoted } from '../../../market/validation/errors.js';
import type { MarketFile } from '../../market.js';
import { readSource, type Warn } from '../../source.js';
import { Names } from '../names.js';
import { openTable } from '../open.js';
import type { SideOptions } from '../options.js';
import type { OnDetails } from '../people.js';
import { CLASH_SIGNS, readClashTable } from './clashes.js';
import { withDemands, type OpenTable } from './demands.js';
import { ROSTER_SIGNS, withRoster } from './roster.js';
import { GROUP_SIGNS, readGroups } from './groups.js';
import { sideFileIn } from './path.js';
import { PRIORITY_SIGNS, withPriorities } from './priorities.js';
import { SUPPLY_SIGNS, readSupply, type Supplies } from './supply.js';

export interface Listeners {
  readonly onWarning?: Warn;
  /** Hears how each table was understood. */
  readonly onNote?: Warn;
  /** Hears the columns that say who each person is. */
  readonly onDetails?: OnDetails;
}

function withSupplies(market: Scenario, { supervisors: _, ...ofGoods }: Supplies): Scenario {
  const { priorities } = market;
  if (!priorities) return { ...market, ...ofGoods };
  // A good that nobody chose takes the order that all others share, if they do.
  const isShared = priorities.every((order) => order === priorities[0]);
  const usual = isShared ? priorities[0]! : market.bidders.map(() => 0);
  const orders = ofGoods.goodNames.map((_, good) => priorities[good] ?? usual);
  return { ...market, ...ofGoods, priorities: orders };
}

export function tableOpener(options: SideOptions & Listeners): OpenTable {
  return async (path, signs, names) => {
    const { file, sheet } = sideFileIn(path);
    const source = await readSource(file, options.onWarning, options.onNote, options.encoding);
    const known = { ...signs, names: names && new Names(names) };
    return openTable(source, known, { ...options, sheet, delimiter: undefined });
  };
}

export async function withSideFiles(
  original: MarketFile,
  options: SideOptions & Listeners,
): Promise<Scenario> {
  const { supply, supplyColumn, groups, priorities, clashes, roster } = options;
  const open = tableOpener(options);
  if (supplyColumn !== undefined && typeof supply !== 'string')
    throw new InputError('--supply-column names a column of the file that --supply gives');
  let market = original.scenario;
  const bidderNames = (): string[] => market.bidders.map(({ name }) => name);
  if (roster !== undefined)
    market = withRoster(await open(roster, ROSTER_SIGNS, bidderNames()), market, options);
  let supervisors: Supplies['supervisors'] = new Map();
  if (typeof supply === 'number') {
    const generator = market.generator && { ...market.generator, supply };
    market = { ...market, generator, supply: market.supply.map(() => supply) };
  }
  const file = typeof supply === 'string' ? supply : (groups ?? priorities);
  if (file !== undefined && market.generator?.fresh) {
    throw new InputError('a fresh market each round takes one supply for all goods, not a table', {
      file,
    });
  }
  if (typeof supply === 'string') {
    const table = await open(supply, SUPPLY_SIGNS, market.goodNames);
    const supplies = readSupply(table, market, original, options);
    [market, supervisors] = [withSupplies(market, supplies), supplies.supervisors];
    const unlimited = [...supervisors].flatMap(([name, { capacity, min }]) =>
      (capacity ?? min) === undefined ? name : [],
    );
    if (groups === undefined && unlimited.length > 0)
      table.source.noteOmission(
        `the supervisors ${listed(unlimited, 3)} limit nothing until --groups gives their capacities`,
      );
  }
  const stated =
    groups === undefined
      ? []
      : readGroups(await open(groups, GROUP_SIGNS), market, supervisors, options.where);
  const groupOf = new Map(stated.flatMap(({ name, goods }) => goods.map((good) => [good, name])));
  const implied = [...supervisors].flatMap(([name, { goods, capacity, min }]): Group[] => {
    const other = goods.map((good) => groupOf.get(good)).find(Boolean);
    if ((capacity ?? min) === undefined || other === name) return [];
    const places = capacity ?? sum(picked(market.supply, goods));
    if (other === undefined) return [{ name, goods, capacity: places, ...(min && { min }) }];
    const reason = `${quoted(other)} shares a good with ${quoted(name)}, and groups may not overlap`;
    throw new InputError(reason, { file: groups });
  });
  if (stated.length + implied.length > 0) market = { ...market, groups: [...stated, ...implied] };
  if (clashes !== undefined) {
    const lists = readClashTable(await open(clashes, CLASH_SIGNS), market.goodNames);
    market = { ...market, clashes: lists.length > 0 ? lists : undefined };
  }
  market = await withDemands(market, options, open);
  if (priorities === undefined) return market;
  const table = await open(priorities, PRIORITY_SIGNS, bidderNames());
  return withPriorities(table, market, supervisors, options, sideFileIn(priorities).highFirst);
}
