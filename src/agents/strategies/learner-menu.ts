import type { Bids } from '../../market/model/bids.js';
import { promoted, scaled } from '../../market/model/edits.js';
import { canExpel } from '../../verifier/verifier.js';
import type { AgentView } from '../strategy.js';
import { padded } from './pad-sets.js';

/** One arm of the bandit. It is a recipe, so that it still makes sense when her type changes. */
export interface Arm {
  readonly name: string;
  readonly declare: (view: AgentView) => Bids;
}

interface MenuItem extends Arm {
  readonly overstates?: true;
  readonly suits: (view: AgentView) => boolean;
}

const hasValues = ({ latitude }: AgentView): boolean => !latitude.scores;
const hasBids =
  (count: number) =>
  ({ type }: AgentView): boolean =>
    type.length >= count;

function promoting(index: number, name: string): MenuItem {
  return {
    name,
    overstates: true,
    suits: hasBids(index + 1),
    declare: ({ type }) => (type[index] ? promoted(type, index) : type),
  };
}

function scaling(factor: number): MenuItem {
  return {
    name: `${factor < 1 ? 'underbid' : 'overbid'} ×${factor}`,
    overstates: factor > 1 || undefined,
    suits: hasValues,
    declare: ({ type }) => scaled(type, factor),
  };
}

const MENU: readonly MenuItem[] = [
  { name: 'the truth', suits: () => true, declare: ({ type }) => type },
  { name: 'only her best', suits: hasBids(2), declare: ({ type }) => type.slice(0, 1) },
  { name: 'hide her best', suits: hasBids(2), declare: ({ type }) => type.slice(1) },
  { name: 'hide her worst', suits: hasBids(3), declare: ({ type }) => type.slice(0, -1) },
  scaling(0.5),
  scaling(1.5),
  scaling(4),
  promoting(1, 'second on top'),
  promoting(2, 'third on top'),
  {
    name: 'pad her sets',
    suits: ({ latitude }) => !latitude.knownSets,
    declare: (view) => padded(view, 1),
  },
];

/** Nobody learns from being expelled, so under such a verifier she never overstates. */
export function armsFor(view: AgentView): readonly Arm[] {
  return MENU.filter((item) => item.suits(view) && !(item.overstates && canExpel(view.verifier)));
}
