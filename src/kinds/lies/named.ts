import type { Bids } from '../../market/model/bids.js';
import type { DeclarationSpace } from '../../market/model/declarations.js';
import { promoted, scaled } from '../../market/model/edits.js';
import type { MarketKind } from '../kind.js';
import type { LieCatalogue } from './catalogue.js';
import { scaledUnits } from './units.js';

/** A lie with a name is a recipe, so it still makes sense when her type changes. */
export interface NamedLie {
  readonly name: string;
  readonly overstates?: boolean;
  /** What must be hers to choose, and how many bids she must have. */
  readonly changes?: keyof MarketKind['chooses'];
  readonly fewestBids?: number;
  tell(type: Bids, space: DeclarationSpace, lies: LieCatalogue): Bids;
}

const NAMED_LIES: readonly NamedLie[] = [
  { name: 'the truth', tell: (type) => type },
  { name: 'only her best', fewestBids: 2, tell: (type) => type.slice(0, 1) },
  { name: 'hide her best', fewestBids: 2, tell: (type) => type.slice(1) },
  { name: 'hide her worst', fewestBids: 3, tell: (type) => type.slice(0, -1) },
  ...[0.5, 1.5, 4].map((factor): NamedLie => ({
    name: `${factor < 1 ? 'underbid' : 'overbid'} ×${factor}`,
    overstates: factor > 1,
    changes: 'values',
    tell: (type) => scaled(type, factor),
  })),
  ...['second', 'third'].map((place, at): NamedLie => ({
    name: `${place} on top`,
    overstates: true,
    fewestBids: at + 2,
    tell: (type) => (type[at + 1] ? promoted(type, at + 1) : type),
  })),
  ...[0.5, 1.5].map((factor): NamedLie => ({
    name: `units ×${factor}`,
    overstates: factor < 1,
    changes: 'units',
    tell: (type) => scaledUnits(type, factor),
  })),
  { name: 'pad her sets', changes: 'sets', tell: (type, space, lies) => lies.pad(type, 1, space) },
];

export function namedLiesFor(type: Bids, { chooses }: MarketKind): NamedLie[] {
  return NAMED_LIES.filter(
    ({ changes, fewestBids = 0 }) => type.length >= fewestBids && (!changes || chooses[changes]),
  );
}
