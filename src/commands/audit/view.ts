import { MOST_BIDS_SHOWN, WHERE_THE_REST_IS, contrastText, differencesOf, isLong } from '../../report/long-lists.js';
import { marketTable } from '../../report/market.js';
import { scoresText } from '../../report/rounds.js';
import { counted, paragraphs, prose, table } from '../../report/text.js';
import { biddersTable, responseNotes } from './bidders-view.js';
import { TRADE_OFF_HEADINGS, banCaution, deterrenceText, tradeOffRows } from './deterrence-view.js';
import type { AuditReport, Member } from './document.js';
import { explanationText } from '../../report/explanation.js';
import { witnessTables } from './joint-lie-words.js';
import { otherUtilitiesText } from './other-utilities-view.js';
import { cautionText, declaredText, effortText, estimateText, gainText, headline, sideBySide } from './words.js';

const MOST_BIDDERS_LISTED = 12;

/** A search that did not try everything may have missed somebody. */
function gainersText(gainers: number, { grid, stoppedBy, bidders = [] }: AuditReport): string {
  const share = `${gainers.toLocaleString('en-US')} of ${counted(bidders.length, 'bidder')} can gain`;
  return grid?.allCoinBranches && stoppedBy === 'grid'
    ? `${share} by a lie in the grid:\n`
    : `At least ${share}:\n`;
}

function hasLongLists({ bidders = [], witness }: AuditReport): boolean {
  return [...bidders, witness].some((each) => isLong(each?.type ?? [], each?.lie ?? []));
}

/** The rows of a witness, with its long lists cut to what differs. */
function witnessRows(witness: Member, result: AuditReport): string[][] {
  if (!isLong(witness.type, witness.lie)) return sideBySide(witness, result);
  const { type, lie, shared } = differencesOf(witness.type, witness.lie);
  const more = ({ length }: readonly unknown[]): string =>
    length > MOST_BIDS_SHOWN ? `… ${length - MOST_BIDS_SHOWN} more` : '';
  const rows = sideBySide(
    { ...witness, type: type.slice(0, MOST_BIDS_SHOWN), lie: lie.slice(0, MOST_BIDS_SHOWN) },
    result,
  );
  const both = `and ${shared} in both`;
  return rows.toSpliced(
    rows.findIndex(([label]) => label === 'wins'),
    0,
    ...(isLong(type, lie) ? [['', more(type), more(lie)]] : []),
    ...(shared > 0 ? [['', both, both]] : []),
  );
}

function biddersText(result: AuditReport): string | undefined {
  const { bidders } = result;
  if (!bidders) return undefined;
  const gainers = bidders.filter(({ gain }) => gain > 0);
  const tempted = bidders.filter(({ gain, averageGain = gain }) => averageGain > 0);
  // Of long lists, or of a sample, only the largest gains are worth their lines.
  const isCut =
    (hasLongLists(result) || result.estimatedGainers) && tempted.length > MOST_BIDDERS_LISTED;
  const listed = isCut
    ? tempted.toSorted((a, b) => b.gain - a.gain).slice(0, MOST_BIDDERS_LISTED)
    : tempted;
  const shown = bidders.length > MOST_BIDDERS_LISTED ? listed : bidders;
  if (shown.length === 0) return undefined;
  const isRanked = result.settings.declarations === 'rankings';
  const { headings, rows } = biddersTable(shown, result, (type, lie) =>
    contrastText(type, lie, isRanked, (bids) => declaredText(bids, result)),
  );
  const lead = gainers.length > 0 ? gainersText(gainers.length, result) : '';
  const rest = isCut ? `\n… and ${tempted.length - listed.length} more, who gain no more.` : '';
  return lead + table(headings, rows) + rest;
}

export function commandsText(lead: string, commands: readonly string[]): string | false {
  return commands.length > 0 && [lead, ...commands.map((line) => `  ${line}`)].join('\n');
}

/** `next` holds commands that show the witness again or, without one, try for a proof. */
export function auditText(result: AuditReport, next: readonly string[] = []): string {
  const { witness, settings } = result;
  const tables = witness ? witnessTables(witness, (member) => witnessRows(member, result)) : [];
  const tradeOff = tradeOffRows(result);
  return paragraphs(
    prose(headline(result), banCaution(settings.verifier), scoresText(settings.scores)),
    prose(estimateText(result)),
    prose(...otherUtilitiesText(result)),
    biddersText(result),
    prose(responseNotes(result)),
    witness && settings.domain && marketTable(witness.scenario),
    ...tables.map(({ headings, rows }) => table(headings, rows)),
    hasLongLists(result) && WHERE_THE_REST_IS,
    witness && prose(gainText(witness, result)),
    witness && explanationText(witness),
    prose(deterrenceText(result)),
    tradeOff.length > 0 && table(TRADE_OFF_HEADINGS, tradeOff),
    prose(effortText(result), cautionText(result)),
    commandsText(
      witness ? 'To reproduce it:' : 'To decide it for all values, in small markets:',
      next,
    ),
  );
}
