import {
  cautionText,
  declaredText,
  effortText,
  gainText,
  headline,
  sideBySide,
} from './audit-words.js';
import { TRADE_OFF_HEADINGS, banCaution, deterrenceText, tradeOffRows } from './deterrence.js';
import type { AuditReport, Witness } from './documents/audit.js';
import {
  MOST_BIDS_SHOWN,
  WHERE_THE_REST_IS,
  contrastText,
  differencesOf,
  isLong,
} from './long-lists.js';
import { marketTable } from './market.js';
import { otherUtilitiesText } from './other-utilities.js';
import { scoresText } from './rounds.js';
import { counted, figure, paragraphs, prose, table } from './text.js';

const MOST_BIDDERS_LISTED = 12;

/** A search that did not try everything may have missed somebody. */
function gainersText(gainers: number, { grid, stoppedBy, bidders = [] }: AuditReport): string {
  const share = `${gainers} of ${counted(bidders.length, 'bidder')} can gain`;
  return grid?.allCoinBranches && stoppedBy === 'grid'
    ? `${share} by a lie in the grid:\n`
    : `At least ${share}:\n`;
}

function hasLongLists({ bidders = [], witness }: AuditReport): boolean {
  return [...bidders, witness].some((each) => isLong(each?.type ?? [], each?.lie ?? []));
}

/** The rows of a witness, with its long lists cut to what differs. */
function witnessRows(witness: Witness, result: AuditReport): string[][] {
  if (!isLong(witness.type, witness.lie)) return sideBySide(witness, result);
  const { type, lie, shared } =
    result.settings.declarations === 'rankings'
      ? { ...witness, shared: 0 }
      : differencesOf(witness.type, witness.lie);
  const more = ({ length }: readonly unknown[]): string =>
    length > MOST_BIDS_SHOWN ? `… ${length - MOST_BIDS_SHOWN} more` : '';
  const rows = sideBySide(
    { ...witness, type: type.slice(0, MOST_BIDS_SHOWN), lie: lie.slice(0, MOST_BIDS_SHOWN) },
    result,
  );
  const both = `and ${shared} in both`;
  return rows.toSpliced(
    -2,
    0,
    ...(isLong(type, lie) ? [['', more(type), more(lie)]] : []),
    ...(shared > 0 ? [['', both, both]] : []),
  );
}

function biddersText(result: AuditReport): string | undefined {
  const { bidders } = result;
  if (!bidders) return undefined;
  const gainers = bidders.filter(({ gain }) => gain > 0);
  // Long lists take long lines, so then only the largest gains are listed.
  const isCut = hasLongLists(result) && gainers.length > MOST_BIDDERS_LISTED;
  const listed = isCut
    ? gainers.toSorted((a, b) => b.gain - a.gain).slice(0, MOST_BIDDERS_LISTED)
    : gainers;
  const isRanked = result.settings.declarations === 'rankings';
  const rows = (bidders.length > MOST_BIDDERS_LISTED ? listed : bidders).flatMap(
    ({ name, liesTried, gain, type, lie }) => {
      const start = [name, liesTried.toLocaleString('en-US'), figure(gain)];
      if (!type || !lie) return [start];
      const [truth, told] = contrastText(type, lie, isRanked, (bids) => declaredText(bids, result));
      return [
        [...start, 'truth', truth],
        ['', '', '', 'lie', told],
      ];
    },
  );
  if (rows.length === 0) return undefined;
  const lead = gainers.length > 0 ? gainersText(gainers.length, result) : '';
  const rest = isCut ? `\n… and ${gainers.length - listed.length} more, who gain no more.` : '';
  return lead + table(['bidder', '>lies tried', '>gain', '', ''], rows) + rest;
}

export function commandsText(lead: string, commands: readonly string[]): string | false {
  return commands.length > 0 && [lead, ...commands.map((line) => `  ${line}`)].join('\n');
}

/** `next` holds commands that show the witness again or, without one, try for a proof. */
export function auditText(result: AuditReport, next: readonly string[] = []): string {
  const { witness, settings } = result;
  const tradeOff = tradeOffRows(result);
  return paragraphs(
    prose(headline(result), banCaution(settings.verifier), scoresText(settings.scores)),
    prose(...otherUtilitiesText(result)),
    biddersText(result),
    witness && settings.domain && marketTable(witness.scenario),
    witness && table([witness.bidder, 'the truth', 'the lie'], witnessRows(witness, result)),
    hasLongLists(result) && WHERE_THE_REST_IS,
    witness && prose(gainText(witness, result)),
    prose(deterrenceText(result)),
    tradeOff.length > 0 && table(TRADE_OFF_HEADINGS, tradeOff),
    prose(effortText(result), cautionText(result)),
    commandsText(
      witness ? 'To reproduce it:' : 'To decide it for all values, in small markets:',
      next,
    ),
  );
}
