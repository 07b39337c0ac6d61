// Adds what the side files say to a market.
import type { Group } from '../../../market/model/terms.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { InputError, listed, quoted } from '../../../market/validation/errors.js';
import type { MarketFile } from '../../market.js';
import { readSource, type Warn } from '../../source.js';
import { Names } from '../names.js';
import { openTable } from '../open.js';
import type { TableOptions } from '../options.js';
import type { Table, Signs } from '../table.js';
import { CLASH_SIGNS, readClashTable } from './clashes.js';
import { GROUP_SIGNS, readGroups } from './groups.js';
import { sideFileIn } from './path.js';
import { PRIORITY_SIGNS, withPriorities } from './priorities.js';
import { SUPPLY_SIGNS, readSupply, type Supplies } from './supply.js';

/** Each is the path of a table. `book.xlsx#Projects` names a sheet. */
export interface SideFiles {
  /** The capacity of each good, or one number for all. */
  readonly supply?: number | string;
  /** The column of that table which gives the capacities. */
  readonly supplyColumn?: string;
  /** Of the files that are not UTF-8. */
  readonly encoding?: string;
  /** Capacities that several goods share. */
  readonly groups?: string;
  /** Whom each good would rather have. `FILE:high` or `FILE:low` says which numbers come first. */
  readonly priorities?: string;
  /** Goods of which nobody may hold two. */
  readonly clashes?: string;
}

export interface Listeners {
  readonly onWarning?: Warn;
  /** Hears how each table was understood. */
  readonly onNote?: Warn;
}

function withSupplies(market: Scenario, { goodNames, supply }: Supplies): Scenario {
  const { priorities } = market;
  if (!priorities) return { ...market, goodNames, supply };
  // A good that nobody chose takes the order that all others share, if they do.
  const isShared = priorities.every((order) => order === priorities[0]);
  const usual = isShared ? priorities[0]! : market.bidders.map(() => 0);
  return {
    ...market,
    goodNames,
    supply,
    priorities: goodNames.map((_, good) => priorities[good] ?? usual),
  };
}

export async function withSideFiles(
  original: MarketFile,
  options: SideFiles & TableOptions & Listeners,
): Promise<Scenario> {
  const { supply, supplyColumn, groups, priorities, clashes, encoding, onWarning, onNote } =
    options;
  const open = async (path: string, signs: Signs, names?: readonly string[]): Promise<Table> => {
    const { file, sheet } = sideFileIn(path);
    const source = await readSource(file, onWarning, onNote, encoding);
    return openTable(
      source,
      { ...signs, names: names && new Names(names) },
      { ...options, sheet, delimiter: undefined },
    );
  };
  if (supplyColumn !== undefined && typeof supply !== 'string')
    throw new InputError('--supply-column names a column of the file that --supply gives');
  let market = original.scenario;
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
    const known = {
      mayAdd: original.isTable ?? false,
      placeOf: (good: number) => original.placeOf(['goods', good]),
    };
    const supplies = readSupply(table, market, known, options);
    [market, supervisors] = [withSupplies(market, supplies), supplies.supervisors];
    const unlimited = [...supervisors].filter(([, { capacity }]) => capacity === undefined);
    if (groups === undefined && unlimited.length > 0) {
      const names = listed(
        unlimited.map(([name]) => name),
        3,
      );
      table.source.noteOmission(
        `the supervisors ${names} limit nothing until --groups gives their capacities`,
      );
    }
  }
  const stated =
    groups === undefined
      ? []
      : readGroups(await open(groups, GROUP_SIGNS), market, supervisors, options.where);
  const groupOf = new Map(stated.flatMap(({ name, goods }) => goods.map((good) => [good, name])));
  const implied = [...supervisors].flatMap(([name, { goods, capacity }]): Group[] => {
    const other = goods.map((good) => groupOf.get(good)).find(Boolean);
    if (capacity === undefined || other === name) return [];
    if (other === undefined) return [{ name, goods, capacity }];
    const reason = `${quoted(other)} shares a good with ${quoted(name)}, and groups may not overlap`;
    throw new InputError(reason, { file: groups });
  });
  if (stated.length + implied.length > 0) market = { ...market, groups: [...stated, ...implied] };
  if (clashes !== undefined) {
    const lists = readClashTable(await open(clashes, CLASH_SIGNS), market.goodNames);
    market = { ...market, clashes: lists.length > 0 ? lists : undefined };
  }
  if (priorities === undefined) return market;
  const table = await open(
    priorities,
    PRIORITY_SIGNS,
    market.bidders.map(({ name }) => name),
  );
  return withPriorities(table, market, supervisors, options, sideFileIn(priorities).highFirst);
}
