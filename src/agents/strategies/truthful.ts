import { section } from '../../market/input/fields.js';
import { defineStrategy } from '../strategy.js';

export const truthful = defineStrategy({
  name: 'truthful',
  summary: 'declares her type',
  traits: { overstates: false, inventsSets: false },
  parameters: section({}),
  create: () => ({ declare: ({ type }) => type }),
});
