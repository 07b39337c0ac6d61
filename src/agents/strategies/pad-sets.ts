import { kindOf } from '../../kinds/registry.js';
import { section, whole } from '../../market/validation/fields.js';
import { defineStrategy } from '../strategy.js';

export const padSets = defineStrategy({
  name: 'pad-sets',
  summary: 'asks for more goods, or units, than she needs',
  traits: { overstates: false, inventsSets: true },
  parameters: section({ extra: whole(1).default(1) }),
  create: ({ extra }) => ({
    declare: ({ type, latitude }) => kindOf(latitude).lies.pad(type, extra, latitude),
  }),
});
