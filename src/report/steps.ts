import type { Auction } from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import { namedBid } from '../market/input/named-bids.js';
import type { Refusal, Step } from '../market/model/step.js';
import { bidText, counted, figure, percent, printable } from './text.js';

export type Names = Pick<Auction, 'goodNames' | 'bidderNames'>;

const MOST_HOLDERS_NAMED = 3;

/** One sentence for each step. It remembers who took what, to say where a good went. */
export function stepsInWords(steps: readonly Step[], { goodNames, bidderNames }: Names): string[] {
  const holders = new Map<number, string[]>();
  const bidOf = (bidder: number, bid: Bid): string =>
    `${bidderNames[bidder]}’s ${bidText(namedBid(bid, goodNames))}`;

  function why(refusal: Refusal): string {
    switch (refusal.reason) {
      case 'sold-out': {
        const names = holders.get(refusal.good) ?? [];
        const extra = names.length - MOST_HOLDERS_NAMED;
        const who =
          names.slice(0, MOST_HOLDERS_NAMED).join(', ') + (extra > 0 ? ` and ${extra} more` : '');
        return `${goodNames[refusal.good]} ${who ? `went to ${who}` : 'is sold out'}`;
      }
      case 'too-dear':
        return `its price is ${figure(refusal.price, 5)}`;
      case 'too-large':
        return `only sets of up to ${counted(refusal.limit, 'good')} count here`;
      case 'unlucky':
        return 'her coin fell against her';
    }
  }

  function inWords(step: Step): string {
    switch (step.kind) {
      case 'accepted': {
        for (const good of step.bid.goods) {
          if (!holders.has(good)) holders.set(good, []);
          holders.get(good)!.push(bidderNames[step.bidder]!);
        }
        const price = step.price === undefined ? '' : `; its price was ${figure(step.price, 5)}`;
        return `${bidOf(step.bidder, step.bid)} wins${price}.`;
      }
      case 'refused':
        return `${bidOf(step.bidder, step.bid)} loses, because ${why(step)}.`;
      case 'prices': {
        const moves = step.goods.map(
          (good, at) =>
            `${goodNames[good]} ${figure(step.before[at] ?? NaN, 5)} → ${figure(step.after[at] ?? NaN, 5)}`,
        );
        return `Prices rise: ${moves.join(', ')}.`;
      }
      case 'opening-price':
        return `Every price starts at ${figure(step.price, 5)}.`;
      case 'goes-first':
        return `${bidderNames[step.bidder]} declared the highest value, and goes first.`;
      case 'coin':
        return `The coin "${step.label}" falls: ${step.outcome} (chance ${percent(step.chance)}).`;
      case 'note':
        return step.text;
    }
  }

  return steps.map((step) => printable(inWords(step)));
}
