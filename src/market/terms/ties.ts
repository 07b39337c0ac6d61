// What breaks a tie between bidders, and what stands for the order in which they are listed.
import { TIES } from '../model/terms.js';
import { defineTerm } from './term.js';

export const ties = defineTerm({
  name: 'the way to break ties',
  fields: ['ties'],
  keys: ({ choice }) => ({
    file: {
      ties: choice('way to break ties', TIES).optional().describe('Breaks ties between bidders.'),
    },
  }),
  read: ({ file }) => ({ ties: file.ties }),
  write: (terms) => ({ file: { ties: terms.ties } }),
  lines: (terms) => (terms.ties === 'lottery' ? ['A lottery breaks ties.'] : []),
  simpler: () => [{ ties: undefined }],
  burdens: (terms) => ({ parts: Number(terms.ties === 'lottery') }),
});

export const order = defineTerm({
  name: 'the order of the bidders',
  fields: ['order'],
  keys: ({ choice }) => ({
    file: {
      order: choice('order of bidders', ['listed', 'by-priority'] as const)
        .optional()
        .describe('With by-priority, one priority for all goods replaces the listed order.'),
    },
  }),
  read: ({ file }) => (file.order === 'by-priority' ? { order: file.order } : {}),
  write: (terms) => ({ file: { order: terms.order } }),
  lines: () => ['The priority takes the place of the listed order.'],
  simpler: () => [{ order: undefined }],
  burdens: () => ({ parts: 1 }),
});
