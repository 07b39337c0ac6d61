// eslint-disable-next-line @typescript-eslint/no-require-imports -- this is the CommonJS build
const _ = require('lodash');

exports.allocate = ({ supply, bids }) => {
  const stock = _.clone(supply);
  const awards = _.times(bids.length, _.constant(null));
  const offers = _.flatMap(bids, (own, bidder) =>
    _.map(own, (bid, index) => ({ ...bid, bidder, index })),
  );
  _.forEach(_.orderBy(offers, ['value'], ['desc']), ({ goods, bidder, index }) => {
    if (!_.isNull(awards[bidder]) || !_.every(goods, (good) => stock[good] > 0)) return;
    for (const good of goods) stock[good]--;
    awards[bidder] = index;
  });
  return awards;
};
