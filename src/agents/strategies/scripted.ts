import { InputError } from '../../market/validation/errors.js';
import { list, namedBid, section } from '../../market/validation/fields.js';
import { NameIndex } from '../../market/validation/named-bids.js';
import { defineStrategy } from '../strategy.js';

export const scriptParameters = section({
  declare: list(list(namedBid)).min(1, { error: 'must hold at least one declaration' }),
});

export const scripted = defineStrategy({
  name: 'scripted',
  summary: 'declares what the file says, round by round',
  traits: { overstates: true, inventsSets: true },
  parameters: scriptParameters,
  create({ declare }, { goodNames }) {
    const goods = new NameIndex('good', goodNames, ({ reason }) => {
      throw new InputError(reason);
    });
    const script = declare.map((bids) => goods.bidsOf(bids, []));
    return { declare: ({ round }) => script[round - 1] ?? script.at(-1)! };
  },
});
