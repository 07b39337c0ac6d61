// The keys of a matching market: `priorities`, `groups`, `ties`, `lottery` and a bidder's `ranking`.
import * as z from 'zod';
import { TIES } from '../../../market/model/priorities.js';
import { choice, list, mustBe, name, section, whole } from '../../../market/validation/fields.js';

const PLACE = 'a name, or a list of names that tie';
const tied = list(name).min(1, { error: 'must not be an empty list' });

/** Best first; an inner list is a tie. */
export const orderField = list(z.union([name, tied], { error: mustBe(PLACE) }));
export type Order = z.output<typeof orderField>;

export const rankedScript = section({ name: z.literal('scripted'), declare: list(orderField) });

const goodsField = list(name).min(1, { error: 'must name at least one good' });

export const matchingFields = {
  priorities: z
    .union(
      [
        list(
          z.union([name, tied, section({ goods: goodsField, priority: orderField })], {
            error: mustBe(PLACE),
          }),
        ),
        z.record(z.string(), orderField),
      ],
      { error: mustBe('a list of bidders, or a mapping from goods to such lists') },
    )
    .optional()
    .describe('Bidders, best first: for all goods, or by good. An inner list is a tie.'),
  ties: choice('way to break ties', TIES).optional().describe('Breaks ties between bidders.'),
  lottery: choice('kind of lottery', ['by-position', 'by-name'] as const)
    .optional()
    .describe('Does a bidder’s luck go with her place in the list, or with her name?'),
  groups: list(
    section({ name, goods: goodsField, capacity: whole(0), priority: orderField.optional() }),
  )
    .optional()
    .describe('Shared capacities, such as a supervisor’s.'),
};
export type WrittenTerms = z.output<z.ZodObject<typeof matchingFields>>;
