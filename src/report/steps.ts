import type { Market } from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';
import type { Step, TieBreak } from '../market/model/step.js';
import { namedBid } from '../market/validation/named-bids.js';
import { bidText, counted, figure, ordinal, percent, printable, someOf } from './text.js';

export type StepNames = Pick<Market, 'goodNames' | 'bidderNames' | 'groups' | 'scores'>;

type Of<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

const MOST_IN_AN_ORDER = 40;

function favoured(by: TieBreak): string {
  if (by === 'priority') return 'whoever comes first in the order of priority';
  return by === 'lottery' ? 'whoever is ahead in the lottery' : 'the bidder listed first';
}

/** One sentence for each step. It remembers who took what, to say where a good went. */
export function stepsInWords(steps: readonly Step[], names: StepNames): string[] {
  const { goodNames, bidderNames, groups, scores } = names;
  const holders = new Map<number, string[]>();
  const named = (bidders: readonly number[]): string[] => bidders.map((at) => bidderNames[at]!);
  const groupOf = (good: number): string =>
    groups?.find(({ goods }) => goods.includes(good))?.name ?? 'its group';

  /** In a ranking, "kilns (1st choice)". */
  function choiceOf({ goods, value }: Bid): string | undefined {
    const place = goods.length === 1 && scores ? scores.indexOf(value) : -1;
    return place < 0 ? undefined : `${goodNames[goods[0]!]} (${ordinal(place + 1)} choice)`;
  }

  const wanted = (bid: Bid): string => choiceOf(bid) ?? bidText(namedBid(bid, goodNames));

  function why(step: Exclude<Of<'refused'>, { reason: 'outranked' }>): string {
    switch (step.reason) {
      case 'sold-out': {
        const who = someOf(holders.get(step.good) ?? []);
        if (step.bid.units)
          return `too little of ${goodNames[step.good]} is left${who && ` after ${who}`}`;
        return `${goodNames[step.good]} ${who ? `went to ${who}` : 'is sold out'}`;
      }
      case 'closed':
        return `${goodNames[step.good]} is closed`;
      case 'group-full':
        return `${groupOf(step.good)} has no place left`;
      case 'clash':
        return `it clashes with her ${goodNames[step.good]}`;
      case 'too-dear':
        return `its price is ${figure(step.price, 5)}`;
      case 'too-large':
        return `only sets of up to ${counted(step.limit, 'good')} count here`;
      case 'minimums':
        return 'a minimum could then not be reached';
      case 'reserved':
        return 'the last place is reserved';
      case 'unlucky':
        return 'her coin fell against her';
    }
  }

  function outranked(step: Of<'refused'> & { reason: 'outranked' }): string {
    const edge = !step.decidedBy
      ? 'has higher priority'
      : `has the same priority and ${step.decidedBy === 'lottery' ? 'is ahead in the lottery' : 'is listed first'}`;
    const rival = `${bidderNames[step.rival]}, who ${edge}`;
    const loss = `${bidderNames[step.bidder]} loses ${wanted(step.bid)}`;
    return step.inGroup
      ? `${loss}: the last place with ${groupOf(step.bid.goods[0]!)} goes to ${rival}.`
      : `${loss} to ${rival}.`;
  }

  function refusal(step: Of<'refused'>): string {
    if (step.reason === 'outranked') return outranked(step);
    const [name, choice] = [bidderNames[step.bidder]!, choiceOf(step.bid)];
    const loss = choice ? `${name} misses ${choice}` : `${name}’s ${wanted(step.bid)} loses`;
    const closeness = step.decidedBy
      ? step.decidedBy === 'rounding'
        ? ' It was so close that the rounding of doubles decided.'
        : ` It was a tie, which goes to ${favoured(step.decidedBy)}.`
      : '';
    return `${loss}, because ${why(step)}.${closeness}`;
  }

  function acceptance({ bidder, bid, price }: Of<'accepted'>): string {
    const [name, choice] = [bidderNames[bidder]!, choiceOf(bid)];
    for (const good of bid.goods) if (!holders.get(good)?.push(name)) holders.set(good, [name]);
    if (bid.value === 0)
      return `${name} gets ${bid.goods.map((good) => goodNames[good]).join(', ')}, which she did not list.`;
    const win = choice ? `${name} gets ${choice}` : `${name}’s ${wanted(bid)} wins`;
    return `${win}${price === undefined ? '' : `; its price was ${figure(price, 5)}`}.`;
  }

  function cycle({ bidders, goods }: Of<'cycle'>): string {
    const [who, what] = [named(bidders), goods.map((good) => goodNames[good]!)];
    if (who.length === 1)
      return `Of those left, ${who[0]} comes first at ${what[0]}, and wants it.`;
    const links = who.map(
      (name, at) => `${name} comes first at ${what[at]} and wants ${what[(at + 1) % what.length]}`,
    );
    return `Of those left, ${links.join('; ')}. They trade.`;
  }

  function inWords(step: Step): string {
    switch (step.kind) {
      case 'accepted':
        return acceptance(step);
      case 'refused':
        return refusal(step);
      case 'held':
        return `${bidderNames[step.bidder]} asks for ${wanted(step.bid)}, and holds it for now.`;
      case 'round':
        return `Round ${step.rank}: those without a place ask for their ${ordinal(step.rank)} choice.`;
      case 'cycle':
        return (
          cycle(step) +
          (step.decidedBy
            ? ` ${step.decidedBy === 'lottery' ? 'The lottery' : 'The listed order'} broke a tie in priority.`
            : '')
        );
      case 'drawn-order':
        return `A lottery puts the bidders in this order: ${someOf(named(step.bidders), MOST_IN_AN_ORDER)}.`;
      case 'eats': {
        const times = `from time ${figure(step.from, 3)} to ${figure(step.to, 3)}`;
        return `${bidderNames[step.bidder]} eats ${wanted(step.bid)} ${times}: a chance of ${percent(step.to - step.from)}.`;
      }
      case 'close-call':
        return step.decidedBy === 'rounding'
          ? `Rounding decided: an outcome that differs for ${someOf(named(step.bidders))} declares the same, but for the last digits of doubles.`
          : `A tie decided between outcomes that differ for ${someOf(named(step.bidders))}; it goes to ${favoured(step.decidedBy)}.`;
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
