import { kindOf } from '../../kinds/registry.js';
import { probability, section } from '../../market/validation/fields.js';
import { defineStrategy } from '../strategy.js';

export const underbid = defineStrategy({
  name: 'underbid',
  summary: 'scales every value down',
  traits: { overstates: false, inventsSets: false },
  parameters: section({ factor: probability.default(0.5) }),
  create: ({ factor }) => ({
    declare: ({ type, latitude }) => kindOf(latitude).lies.underbid(type, factor),
  }),
});
