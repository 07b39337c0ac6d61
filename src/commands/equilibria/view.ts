import { scoresText } from '../../report/rounds.js';
import { counted, paragraphs, prose, table } from '../../report/text.js';
import { banCaution } from '../audit/deterrence-view.js';
import type { EquilibriaResult, ExhaustiveResult } from './document.js';
import {
  CYCLE_HEADINGS,
  OUTCOME_HEADINGS,
  STANDING_HEADINGS,
  affectedRows,
  cycleRows,
  outcomeHeading,
  outcomeRows,
} from './rows.js';
import { headline, pricesText, scopeText, standingsText } from './words.js';

/** Of each end, the best and the worst. */
const OUTCOMES_SHOWN = 3;
const MOST_ROWS = 40;

function cutTable(headings: readonly string[], rows: readonly string[][]): string | undefined {
  if (rows.length === 0) return undefined;
  const more = rows.length - MOST_ROWS;
  const rest = more > 0 ? `\nand ${more.toLocaleString('en-US')} more, which --json lists` : '';
  return table(headings, rows.slice(0, MOST_ROWS)) + rest;
}

function outcomeBlocks(result: ExhaustiveResult): string[] {
  const { outcomes } = result;
  const hidden = outcomes.length - 2 * OUTCOMES_SHOWN;
  return outcomes.flatMap((outcome, at) => {
    if (at >= OUTCOMES_SHOWN && at < OUTCOMES_SHOWN + hidden)
      return at === OUTCOMES_SHOWN
        ? `… ${counted(hidden, 'outcome')} between, which --json lists …`
        : [];
    return `${outcomeHeading(outcome, at)}\n${cutTable(OUTCOME_HEADINGS, outcomeRows(outcome, result))}`;
  });
}

export function equilibriaText(result: EquilibriaResult): string {
  const { scores, verifier } = result.settings;
  return paragraphs(
    prose(headline(result), scoresText(scores)),
    ...(result.method === 'exhaustive'
      ? [prose(pricesText(result)), ...outcomeBlocks(result)]
      : [
          prose(standingsText(result)),
          cutTable(STANDING_HEADINGS, affectedRows(result)),
          cutTable(CYCLE_HEADINGS, cycleRows(result)),
        ]),
    prose(scopeText(result), banCaution(verifier)),
  );
}
