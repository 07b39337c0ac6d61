import type { Bids } from '../../market/model/bids.js';
import { numeric, section } from '../../market/input/fields.js';
import { promoted, scaled } from '../../market/model/edits.js';
import { defineStrategy, type AgentView } from '../strategy.js';

/** A ranking has no values to scale, so there she moves her second choice to the top. */
export function inflated({ type, latitude }: AgentView, factor: number): Bids {
  if (factor === 1) return type;
  return latitude.scores && type.length > 1 ? promoted(type, 1) : scaled(type, factor);
}

export const overbid = defineStrategy({
  name: 'overbid',
  summary: 'scales every value up',
  traits: { overstates: true, inventsSets: false },
  parameters: section({ factor: numeric('a number of at least 1', (n) => n.min(1)).default(1.5) }),
  create: ({ factor }) => ({ declare: (view) => inflated(view, factor) }),
});
