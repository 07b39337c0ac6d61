import { choice, section, whole } from '../../market/validation/fields.js';
import { defineStrategy } from '../strategy.js';

export const hideSets = defineStrategy({
  name: 'hide-sets',
  summary: 'declares only some of her bids',
  traits: { overstates: false, inventsSets: false },
  parameters: section({
    keep: whole(0).default(1),
    from: choice('end', ['best', 'worst']).default('best'),
  }),
  create: ({ keep, from }) => ({
    declare: ({ type }) =>
      from === 'best' ? type.slice(0, keep) : type.slice(Math.max(0, type.length - keep)),
  }),
});
