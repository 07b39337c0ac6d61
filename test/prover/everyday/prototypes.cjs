'use strict';

function Queue() {
  this.items = [];
}
Queue.prototype.add = function (item) {
  let at = this.items.length;
  while (at > 0 && this.items[at - 1].value < item.value) at--;
  this.items.splice(at, 0, item);
};

exports.allocate = ({ supply, bids }) => {
  const queue = new Queue();
  bids.forEach((own, bidder) => own.forEach((bid, index) => queue.add({ ...bid, bidder, index })));
  const stock = Array.from(supply);
  const awards = new Array(bids.length).fill(null);
  for (const { goods, bidder, index } of queue.items) {
    if (awards[bidder] !== null || !goods.every((good) => stock[good])) continue;
    for (const good of goods) stock[good]--;
    awards[bidder] = index;
  }
  return awards;
};
