import { section } from '../../market/validation/fields.js';
import { defineStrategy, type Tactic } from '../strategy.js';

/** It remembers nothing, so all truthful bidders share it. */
export const TELL_THE_TRUTH: Tactic = { declare: ({ type }) => type };

export const truthful = defineStrategy({
  name: 'truthful',
  summary: 'declares her type',
  traits: { overstates: false, inventsSets: false },
  parameters: section({}),
  create: () => TELL_THE_TRUTH,
});
