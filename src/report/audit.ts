import {
  cautionText,
  declaredText,
  effortText,
  gainText,
  headline,
  sideBySide,
} from './audit-words.js';
import { TRADE_OFF_HEADINGS, banCaution, deterrenceText, tradeOffRows } from './deterrence.js';
import type { AuditReport } from './documents/audit.js';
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

function biddersText(result: AuditReport): string | undefined {
  const { bidders } = result;
  if (!bidders) return undefined;
  const gainers = bidders.filter(({ gain }) => gain > 0);
  const rows = (bidders.length > MOST_BIDDERS_LISTED ? gainers : bidders).flatMap(
    ({ name, liesTried, gain, type, lie }) => {
      const start = [name, liesTried.toLocaleString('en-US'), figure(gain)];
      if (!type || !lie) return [start];
      return [
        [...start, 'truth', declaredText(type, result)],
        ['', '', '', 'lie', declaredText(lie, result)],
      ];
    },
  );
  if (rows.length === 0) return undefined;
  const lead = gainers.length > 0 ? gainersText(gainers.length, result) : '';
  return lead + table(['bidder', '>lies tried', '>gain', '', ''], rows);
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
    witness && table([witness.bidder, 'the truth', 'the lie'], sideBySide(witness, result)),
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
