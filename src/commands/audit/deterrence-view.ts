// What would stop the lies that an audit found, and what its verdict assumes about the ban.
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { COLOUR, chart } from '../../report/chart.js';
import { counted, figure, percent, printable, sentences } from '../../report/text.js';
import { legend, paragraph, section, tableOf, type View } from '../../report/view.js';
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
  return sentences(
    ways.length > 0
      ? `stops paying from ${ways.join(', or from ')}.`
      : 'is stopped only by a higher fine and rate together.',
    leastBan === Infinity && 'No finite ban would do at this rate and fine.',
    expelsSurely(verifier) && 'That fine and that rate are for no ban at all.',
  );
}

function deterrenceParagraph(result: AuditReport): View {
  const { deterrence, settings } = result;
  if (!deterrence) return undefined;
  const { bidder, lie, neverCaught, exact, tradeOff } = deterrence;
  const hardest = `${printable(bidder)}: ${declaredText(lie, result)}`;
  if (neverCaught) {
    const caught = settings.verifier.noise ? 'caught no more often than the truth' : 'never caught';
    return paragraph(
      `Deterrence: no fine, inspection rate or ban would do, because a lie that pays is ${caught} (${hardest}).`,
    );
  }
  // A result of the first release has no trade-off, and its figures are those of one lie.
  if (!tradeOff) return paragraph(`Deterrence: one lie (${hardest}) ${waysText(result)}`);
  const where = settings.domain ? ' in this market' : '';
  return paragraph(
    `Deterrence: every lie that was found${where}, by any bidder, ${waysText(result)}`,
    deterrence.leastFine > 0 && `The hardest to deter is ${hardest}.`,
    settings.domain && 'Other markets may need more.',
    exact === false && 'These figures rest on sampled coins, so leave a margin.',
  );
}

type Point = { readonly inspect: number; readonly leastFine: number };

/** The fine grows as 1 / rate, so a log axis shows its whole range. */
function curve(points: readonly Point[], inForce: Point): View {
  const rates = points.map(({ inspect }) => inspect);
  const x = {
    field: 'inspect',
    type: 'quantitative',
    title: 'inspection rate (log scale)',
    scale: { type: 'log', domain: [rates[0]!, 1] as number[], nice: false },
    axis: { format: '.3~%', values: rates },
  } as const;
  const top = Math.max(inForce.leastFine, ...points.map(({ leastFine }) => leastFine)) || 1;
  const y = {
    field: 'leastFine',
    type: 'quantitative',
    title: 'fine (square-root scale)',
    scale: { type: 'sqrt', domain: [0, top] as number[] },
    axis: {
      values: [0, 0.01, 0.05, 0.2, 0.5, 0.9].map((share) => Number((share * top).toPrecision(1))),
    },
  } as const;
  return chart('The least fine that deters everybody, by inspection rate', {
    width: 860,
    height: 320,
    autosize: { type: 'fit', contains: 'padding' },
    data: { values: [...points] },
    encoding: { x, y },
    layer: [
      { mark: { type: 'area', color: COLOUR.pale, opacity: 0.45, interpolate: 'monotone' } },
      { mark: { type: 'line', color: COLOUR.main, interpolate: 'monotone' } },
      { mark: { type: 'point', color: COLOUR.main, filled: true, opacity: 1 } },
      {
        data: { values: inForce.inspect > 0 ? [inForce] : [] },
        mark: {
          type: 'point',
          shape: 'diamond',
          size: 160,
          color: COLOUR.warm,
          filled: true,
          opacity: 1,
        },
      },
    ],
  });
}

export function deterrenceSection(result: AuditReport): View {
  const { inspect, fine } = result.settings.verifier;
  const tradeOff = result.deterrence?.tradeOff ?? [];
  const points = tradeOff.flatMap(({ inspect, leastFine }) =>
    leastFine < Infinity ? { inspect, leastFine } : [],
  );
  return section(
    'What would deter',
    deterrenceParagraph(result),
    points.length > 0 && [
      legend(
        ['●', COLOUR.main, 'the least fine that deters'],
        ['█', COLOUR.pale, 'a lie pays'],
        ['◆', COLOUR.warm, 'the policy in force'],
      ),
      curve(points, { inspect, leastFine: fine }),
    ],
    tableOf(tradeOff, [
      ['>inspection rate', (point) => percent(point.inspect)],
      ['>least fine', ({ leastFine }) => enough(leastFine)],
      ['set by', ({ leastFine, bidder }) => (leastFine > 0 ? bidder : '')],
    ]),
  );
}
