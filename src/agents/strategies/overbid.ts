import { kindOf } from '../../kinds/registry.js';
import type { Bids } from '../../market/model/bids.js';
import { numeric, section } from '../../market/validation/fields.js';
import { defineStrategy, type AgentView } from '../strategy.js';

export function inflated({ type, latitude }: AgentView, factor: number): Bids {
  return factor === 1 ? type : kindOf(latitude).lies.overbid(type, factor);
}

export const overbid = defineStrategy({
  name: 'overbid',
  summary: 'scales every value up',
  traits: { overstates: true, inventsSets: false },
  parameters: section({ factor: numeric('a number of at least 1', (n) => n.min(1)).default(1.5) }),
  create: ({ factor }) => ({ declare: (view) => inflated(view, factor) }),
});
