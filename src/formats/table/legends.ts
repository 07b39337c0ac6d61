// What a header, a question or a legend says of the numbers under it.
import { plainWords } from './vocabulary.js';

type Direction = 'ranks' | 'values';

const BEST = '(most|best|better|high(est)?|top|first|favou?rite|very)';
const WORST = '(least|worst|worse|low(est)?|last)';
const IS = '(is |being |for |as |means )?(the |your |my )?';
const LOW = '(1|lower|smaller)( numbers?| ranks?)?';
const HIGH = '([2-9]|\\d\\d+|higher|larger|bigger)( numbers?| ranks?)?';
/** As in "best = 5, worst = 1" and "from least (1) to most (3)". */
const NUMBER_LAST = new RegExp(
  `\\b(?<end>${BEST}|${WORST})( [a-z]+)? ?[=(:] ?(?<number>\\d+)(?=[),;.\\]]|$| to | and )`,
  'gi',
);
/** In "your 3 favourite projects" the number is a count. In "(3 best, 1 worst)" it is not. */
const COUNT = new RegExp(
  `(?<=\\p{L} )(?<!\\b(from|(?<!up )to|and|with|where) )\\d+ (?=${BEST}|${WORST})`,
  'giu',
);
const UNREAD_LEGEND = /\d ?=|(?<!max ?)= ?\d|\b(giv(e|ing)|assign\w*) ([2-9]|\d\d)/i;
const WORST_TO_BEST = new RegExp(`\\b${WORST} (\\w+ )?(to (the |your )?${BEST}|first)\\b`);

/** What a legend such as "1 = most preferred" or "5 (best)" says. */
export function meaningInLegend(text: string): Direction | undefined {
  const words = plainWords(text.replace(COUNT, '').replace(NUMBER_LAST, '$<number> $<end> and '));
  const says = (number: string, end: string): boolean =>
    new RegExp(`\\b${number} ${IS}${end}\\b`).test(words);
  if (says(LOW, BEST)) return 'ranks';
  if (says(`(0|${LOW})`, `(${WORST}|not)`) || says(HIGH, BEST)) return 'values';
  return says(HIGH, WORST) ? 'ranks' : undefined;
}

/** Beside a legend that we cannot read, or "from worst to best", even "rank" says nothing. */
export function mayRunBackwards(text: string): boolean {
  return (
    !meaningInLegend(text) && (UNREAD_LEGEND.test(text) || WORST_TO_BEST.test(plainWords(text)))
  );
}

/** What a question or header says of the numbers under it. */
export function meaningInHeader(text: string): Direction | undefined {
  const [words, legend] = [plainWords(text), meaningInLegend(text)];
  if (legend || mayRunBackwards(text)) return legend;
  if (/\b(rank\w*|order)\b/.test(words)) return 'ranks';
  return /\b(rate|rating|score|points|bid)\b/.test(words) ? 'values' : undefined;
}
