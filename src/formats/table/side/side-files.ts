// Adds what the side files say to a market.
import { InputError, listed } from '../../../market/input/errors.js';
import type { Group } from '../../../market/model/priorities.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { readSource, type Warn } from '../../source.js';
import { openTable, type Signs } from '../open.js';
import type { Table } from '../table.js';
import { CLASH_SIGNS, readClashTable } from './clashes.js';
import { GROUP_SIGNS, readGroups } from './groups.js';
import { PRIORITY_SIGNS, withPriorities } from './priorities.js';
import { sideFileIn } from './side-table.js';
import { SUPPLY_SIGNS, readSupply, type Supplies } from './supply.js';

/** Each is the path of a table. `book.xlsx#Projects` names a sheet. */
export interface SideFiles {
  /** The capacity of each good, or one number for all. */
  readonly supply?: number | string;
  /** Capacities that several goods share. */
  readonly groups?: string;
  /** Whom each good would rather have. Its numbers run lowest first, or with `FILE:high` highest. */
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

/** With `mayAddGoods`, the supply file may name goods that the market lacks. */
export async function withSideFiles(
  written: Scenario,
  { supply, groups, priorities, clashes, onWarning, onNote }: SideFiles & Listeners,
  mayAddGoods: boolean,
): Promise<Scenario> {
  const open = async (path: string, signs: Signs): Promise<Table> => {
    const { file, sheet } = sideFileIn(path);
    return openTable(await readSource(file, onWarning, onNote), signs, { sheet });
  };
  let market = written;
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
    const table = await open(supply, SUPPLY_SIGNS);
    const supplies = readSupply(table, market, mayAddGoods);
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
    groups === undefined ? [] : readGroups(await open(groups, GROUP_SIGNS), market, supervisors);
  const taken = new Set(stated.flatMap(({ goods }) => goods));
  const implied = [...supervisors].flatMap(([name, { goods, capacity }]): Group[] =>
    capacity === undefined || goods.some((good) => taken.has(good))
      ? []
      : [{ name, goods, capacity }],
  );
  if (stated.length + implied.length > 0) market = { ...market, groups: [...stated, ...implied] };
  if (clashes !== undefined) {
    const lists = readClashTable(await open(clashes, CLASH_SIGNS), market.goodNames);
    market = { ...market, clashes: lists.length > 0 ? lists : undefined };
  }
  if (priorities === undefined) return market;
  const table = await open(priorities, PRIORITY_SIGNS);
  return withPriorities(table, market, supervisors, sideFileIn(priorities).highFirst);
}
