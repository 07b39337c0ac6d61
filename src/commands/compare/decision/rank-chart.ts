import { COLOUR, rowChart, type Layer } from '../../../report/chart.js';
import type { View } from '../../../report/view.js';
import { headcount, outcomeOf, rankBands, unlistedUnder, type AuditedComparison } from './rows.js';

// From dark to light, so that the order also shows in black and white.
const SHADES = ['#16356d', '#2f6bd0', '#7fa8e8', '#b9cff3', '#e0e9f8'];
const DARK_SHADES = 2;
const UNLISTED = '#f0dca0';
const UNPLACED = '#e8b4ae';
/** A narrower part of a bar has no room for its figure. */
const LEAST_LABELLED = 0.05;
const LEGEND = {
  orient: 'top',
  title: 'choice',
  titleOrient: 'left',
  titleFontSize: 12,
  labelFontSize: 12,
  symbolStrokeWidth: 0,
  columnPadding: 6,
} as const;

/** For each rule, a bar of everybody, divided by the choice that they get. */
export function rankChart({ shown, bidders }: AuditedComparison): View {
  const bands = rankBands(shown, SHADES.length);
  const isSeveral = shown.some((row) => unlistedUnder(row) < 0);
  const hasUnlisted = !isSeveral && shown.some((row) => unlistedUnder(row) > 0);
  const labels = [
    ...bands.map(({ label }) => label),
    ...(hasUnlisted ? ['not on her list'] : []),
    'no place',
  ];
  const colours = [...SHADES.slice(0, bands.length), ...(hasUnlisted ? [UNLISTED] : []), UNPLACED];
  const rows = shown.map((row) => {
    const counts = [
      ...bands.map((band) => band.countIn(row)),
      ...(hasUnlisted ? [unlistedUnder(row)] : []),
      Math.max(0, bidders - row.winners),
    ];
    let to = 0;
    const parts = counts.map((count, band) => ({
      band: labels[band],
      from: to,
      middle: to + count / 2,
      to: (to += count),
      text: count >= LEAST_LABELLED * bidders ? headcount(Math.round(count)) : '',
      ink: band < Math.min(DARK_SHADES, bands.length) ? '#fff' : COLOUR.ink,
    }));
    const remarks = {
      gamed: `${headcount(row.gainers)}+ gain by lying`,
      withstood: 'no gain found',
      unsettled: 'too few tried',
    };
    return { label: row.name, remark: remarks[outcomeOf(row)], parts };
  });
  const transform = [{ flatten: ['parts'] }];
  const x = {
    type: 'quantitative' as const,
    title: isSeveral ? 'places' : 'applicants',
    scale: { domain: [0, Math.max(...rows.map(({ parts }) => parts.at(-1)!.to))], nice: false },
    axis: { tickCount: 7, tickMinStep: 1, grid: false },
  };
  const layers: Layer[] = [
    {
      transform,
      mark: { type: 'bar', height: 20, stroke: '#fff', strokeWidth: 1 },
      encoding: {
        x: { ...x, field: 'parts.from' },
        x2: { field: 'parts.to' },
        color: {
          field: 'parts.band',
          type: 'ordinal',
          scale: { domain: labels, range: colours },
          legend: LEGEND,
        },
      },
    },
    {
      transform,
      mark: { type: 'text', fontSize: 12, color: { expr: 'datum.parts.ink' } },
      encoding: { x: { ...x, field: 'parts.middle' }, text: { field: 'parts.text' } },
    },
  ];
  return rowChart(
    'How many get their first, second and later choices under each rule',
    rows,
    layers,
  );
}
