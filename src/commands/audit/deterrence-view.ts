// What would stop the lies that an audit found, and what its verdict assumes about the ban.
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { counted, figure, percent, printable } from '../../report/text.js';
import { canCatch, expelsSurely } from '../../verifier/verifier.js';
import type { AuditReport } from './document.js';
import { declaredText } from './words.js';

const DIGITS = 7;

/** Rounded up, so that the figure as printed deters too. */
export function enough(least: number): string {
  const rounded = Number(least.toPrecision(DIGITS));
  if (!(rounded < least * (1 - 1e-12))) return figure(rounded, DIGITS);
  const step = Number(`1e${Math.floor(Math.log10(rounded)) + 1 - DIGITS}`);
  return figure(Number((rounded + step).toPrecision(DIGITS)), DIGITS);
}

export function banCaution(verifier: VerifierSettings): string | undefined {
  const isBanUnpriced = canCatch(verifier) && !expelsSurely(verifier) && verifier.ban !== 0;
  return isBanUnpriced && verifier.patience === undefined
    ? 'The length of the ban is not counted: a lie is valued for one round. To count it, give --patience.'
    : undefined;
}

function waysText({ deterrence, settings: { verifier } }: AuditReport): string {
  const { leastFine, leastInspect, leastBan } = deterrence!;
  const { inspect, fine } = verifier;
  const ways = [
    leastFine < Infinity &&
      `a fine of ${enough(leastFine)} (at inspection rate ${figure(inspect)})`,
    leastInspect < Infinity &&
      `${leastInspect === Number.MIN_VALUE ? 'any inspection rate above 0' : `an inspection rate of ${enough(leastInspect)}`} (at fine ${figure(fine)})`,
    leastBan !== undefined &&
      leastBan < Infinity &&
      `a ban of ${counted(leastBan, 'round')} (at rate ${figure(inspect)} and fine ${figure(fine)})`,
  ].filter(Boolean);
  return [
    ways.length > 0
      ? `stops paying from ${ways.join(', or from ')}.`
      : 'is stopped only by a higher fine and rate together.',
    leastBan === Infinity && 'No finite ban would do at this rate and fine.',
    expelsSurely(verifier) && 'That fine and that rate are for no ban at all.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function deterrenceText(result: AuditReport): string | undefined {
  const { deterrence, settings } = result;
  if (!deterrence) return undefined;
  const { bidder, lie, neverCaught, exact, tradeOff } = deterrence;
  const hardest = `${printable(bidder)}: ${declaredText(lie, result)}`;
  if (neverCaught) {
    return `Deterrence: no fine, inspection rate or ban would do, because a lie that pays is ${settings.verifier.noise ? 'caught no more often than the truth' : 'never caught'} (${hardest}).`;
  }
  // A result of the first release has no trade-off, and its figures are those of one lie.
  if (!tradeOff) return `Deterrence: one lie (${hardest}) ${waysText(result)}`;
  const where = settings.domain ? ' in this market' : '';
  return [
    `Deterrence: every lie that was found${where}, by any bidder, ${waysText(result)}`,
    deterrence.leastFine > 0 && `The hardest to deter is ${hardest}.`,
    settings.domain && 'Other markets may need more.',
    exact === false && 'These figures rest on sampled coins, so leave a margin.',
  ]
    .filter(Boolean)
    .join(' ');
}

export const TRADE_OFF_HEADINGS = ['>inspection rate', '>least fine', 'set by'];

export function tradeOffRows({ deterrence }: AuditReport): string[][] {
  return (deterrence?.tradeOff ?? []).map(({ inspect, leastFine, bidder }) => [
    percent(inspect),
    enough(leastFine),
    leastFine > 0 ? bidder : '',
  ]);
}
