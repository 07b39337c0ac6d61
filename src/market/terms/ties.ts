// What breaks a tie between bidders.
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
  simpler: () => [{ ties: undefined }],
  burdens: (terms) => ({ parts: Number(terms.ties === 'lottery') }),
});
