module.exports = {
  allocate: function (auction) {
    var stock = auction.supply.slice();
    var offers = [];
    var awards = [];
    for (var i = 0; i < auction.bids.length; i++) {
      awards.push(null);
      for (var j = 0; j < auction.bids[i].length; j++) {
        var offer = {
          bidder: i,
          index: j,
          goods: auction.bids[i][j].goods,
          score: auction.bids[i][j].value,
        };
        if (offer.goods.length > 1) offer.score++;
        offers.push(offer);
      }
    }
    offers.sort(function (a, b) {
      return b.score - a.score;
    });
    offers.forEach(function (offer) {
      if (awards[offer.bidder] !== null) return;
      for (var g in offer.goods) if (stock[offer.goods[g]] < 1) return;
      for (var h in offer.goods) --stock[offer.goods[h]];
      awards[offer.bidder] = offer.index;
    });
    return awards;
  },
};
