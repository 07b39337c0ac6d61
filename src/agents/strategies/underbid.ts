import { numeric, section } from '../../market/input/fields.js';
import { demoted, scaled } from '../../market/model/edits.js';
import { defineStrategy } from '../strategy.js';

export const underbid = defineStrategy({
  name: 'underbid',
  summary: 'scales every value down',
  traits: { overstates: false, inventsSets: false },
  parameters: section({
    factor: numeric('a number from 0 to 1', (n) => n.min(0).max(1)).default(0.5),
  }),
  create: ({ factor }) => ({
    // A ranking has no values to scale, so she moves her first choice to the end.
    declare: ({ type, latitude }) =>
      latitude.scores && type.length > 1 ? demoted(type, 0) : scaled(type, factor),
  }),
});
