import { monotone, type Bids } from '../market/model/bids.js';
import type { Bundle } from '../market/model/bundles.js';
import { quoted } from '../market/validation/errors.js';
import { namedGoods } from '../market/validation/named-bids.js';
import { andMore, type Source } from './source.js';

/** Makes every type monotone as it is read, and warns once for the whole file. */
export class TrueTypes {
  private raised = 0;
  private first: { readonly message: string; readonly line?: number } | undefined;

  constructor(private readonly goodNames: readonly string[]) {}

  read(bidder: string, written: Bids, lineOf: (bid: number) => number | undefined): Bids {
    const type = monotone(written);
    type.forEach((bid, at) => {
      if (bid === written[at]) return;
      this.raised++;
      this.first ??= {
        line: lineOf(at),
        message:
          `${quoted(bidder)} values ${quoted(this.labelOf(bid))} ` +
          `below one of its subsets, so ${written[at]!.value} was raised to ${bid.value}`,
      };
    });
    return type;
  }

  private labelOf({ goods, units }: Bundle): string {
    return namedGoods(goods, this.goodNames)
      .map((name, at) => (units ? `${name}*${units[at]}` : name))
      .join('+');
  }

  warn(source: Source): void {
    if (!this.first) return;
    source.warn(this.first.message + andMore(this.raised), this.first.line);
  }
}
