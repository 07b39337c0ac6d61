import { kindOf } from '../../kinds/registry.js';
import { numeric, section } from '../../market/validation/fields.js';
import { defineStrategy } from '../strategy.js';

export const underbid = defineStrategy({
  name: 'underbid',
  summary: 'scales every value down',
  traits: { overstates: false, inventsSets: false },
  parameters: section({
    factor: numeric('a number from 0 to 1', (n) => n.min(0).max(1)).default(0.5),
  }),
  create: ({ factor }) => ({
    declare: ({ type, latitude }) => kindOf(latitude).lies.underbid(type, factor),
  }),
});
