// One name, one thing: whatever its letter case, its kinds of space or its Unicode form.
import { bestBy } from '../../market/model/lists.js';
import { unknownName } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { nameIn, splitGoods } from './cells.js';

const PLAIN = /^\w[!-~]*( [!-~]+)*$/;
const ID = /\d{3}|@/;

/** What all spellings of a name share. */
export function folded(name: string): string {
  // Most names are plain ASCII, and this saves a large table a twentieth of its time.
  if (PLAIN.test(name)) return name.toLowerCase();
  return nameIn(name)
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[‘’]/g, "'")
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
}

/** Names in order, each as it was first spelt. */
export class Names {
  readonly all: string[];
  /** A scenario may tell `a` from `A`, so an exact spelling comes first. */
  private readonly exact: Map<string, number>;
  private readonly loose: Map<string, number>;

  constructor(names: readonly string[] = []) {
    this.all = [...names];
    this.exact = new Map(names.map((name, at) => [name, at]));
    this.loose = new Map(names.map((name, at) => [folded(name), at]));
  }

  find(name: string): number | undefined {
    return this.exact.get(name) ?? this.loose.get(folded(name));
  }

  /** The place of a name that must be known. `kind` says what it names. */
  require(kind: string, name: string, source: Source, line?: number): number {
    const found = this.find(name);
    if (found !== undefined) return found;
    const isId = kind === 'bidder' && ID.test(name) && !this.all.some((each) => ID.test(each));
    const advice = isId ? '; --bidder-column can name the market’s bidders by their IDs' : '';
    return source.fail(unknownName(kind, name, this.all) + advice, line);
  }

  /** The name's place, at the end if it is new. */
  add(name: string): number {
    const found = this.find(name);
    if (found !== undefined) return found;
    this.exact.set(name, this.all.length);
    this.loose.set(folded(name), this.all.length);
    return this.all.push(name) - 1;
  }

  /** The name as it was first spelt. */
  spelling(name: string): string {
    return this.all[this.add(name)]!;
  }

  countIn(cells: readonly string[]): number {
    return cells.filter((cell) => this.find(cell) !== undefined).length;
  }

  /** The column that holds most of these names, if any holds one. */
  columnIn<T extends { sample: readonly string[] }>(columns: readonly T[]): T | undefined {
    return bestBy(columns, ({ sample }) => this.countIn([...new Set(sample)]));
  }
}

/** The known goods in cells that each name one, or a set. */
export function goodsIn(
  cells: readonly string[],
  goods: Names,
  source: Source,
  line: number,
): number[] {
  return cells
    .filter(Boolean)
    .flatMap((cell) => (goods.find(cell) === undefined ? splitGoods(cell) : cell))
    .map((name) => goods.require('good', name, source, line));
}
