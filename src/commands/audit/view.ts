import { nameOf } from '../../market/scenario/scenario.js';
import { withCommas } from '../../market/validation/errors.js';
import { COLOUR, bars, rowChart } from '../../report/chart.js';
import { explanationText } from '../../report/explanation.js';
import {
  MOST_BIDS_SHOWN,
  WHERE_THE_REST_IS,
  differencesOf,
  isLong,
} from '../../report/long-lists.js';
import { marketView } from '../../report/market.js';
import { apart, rulesText, scoresText } from '../../report/rounds.js';
import { textOf } from '../../report/terminal.js';
import {
  commands,
  finding,
  inTerminal,
  legend,
  note,
  onPage,
  paragraph,
  paragraphs,
  runOn,
  section,
  table,
  tiles,
  verbatim,
  type Page,
  type View,
} from '../../report/view.js';
import { biddersSection, hasLongLists } from './bidders-view.js';
import { banCaution, deterrenceSection } from './deterrence-view.js';
import type { AuditReport, Member, Witness } from './document.js';
import { witnessTables } from './joint-lie-words.js';
import {
  cautions,
  effortNote,
  estimateText,
  gainParagraph,
  headline,
  otherUtilitiesText,
  sideBySide,
  type WitnessContext,
} from './words.js';

/** The rows of a witness, with its long lists cut to what differs. */
function witnessRows(witness: Member, result: WitnessContext): string[][] {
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

function utilityChart(witness: Witness, { settings }: WitnessContext): View {
  const [honest, lying] = apart(witness.honestUtility, witness.lyingUtility);
  const rows = [
    { label: 'the truth', remark: honest, honest: witness.honestUtility, lying: 0 },
    { label: 'the lie', remark: lying, honest: 0, lying: witness.lyingUtility },
  ];
  const title = settings.notion === 'expectation' ? 'expected utility' : 'utility';
  return rowChart('Her utility from the truth and from the lie', rows, [
    bars('honest', COLOUR.main, title),
    bars('lying', COLOUR.alarm, title),
  ]);
}

/** A terminal leaves out a market that is the user's own. `remark` ends the account of the gain. */
export function witnessView(
  witness: Witness,
  result: WitnessContext,
  { isOwnMarket = false, isCut = false, remark = '' },
): View {
  const market = section('The market in which it pays', () => marketView(witness.scenario, 'run'));
  return [
    !isOwnMarket && inTerminal(market),
    section(
      `The witness: ${witness.bidder}`,
      utilityChart(witness, result),
      (medium) =>
        witnessTables(witness, (member) =>
          (medium === 'page' ? sideBySide : witnessRows)(member, result),
        ).map(({ headings, rows }) => table(headings, rows)),
      isCut && inTerminal(WHERE_THE_REST_IS),
      gainParagraph(witness, result, remark),
      verbatim(explanationText(witness)),
    ),
    onPage(market),
  ];
}

function kindsSection({ liesByKind }: AuditReport): View {
  const rows = Object.entries(liesByKind)
    .filter(([, { tried }]) => tried > 0)
    .sort(([, a], [, b]) => b.tried - a.tried)
    .map(([label, tally]) => ({
      ...tally,
      label,
      remark: tally.paid > 0 ? `${withCommas(tally.paid)} paid` : '',
    }));
  if (rows.length === 0) return undefined;
  return section(
    'Lies by kind',
    legend(['█', COLOUR.pale, 'tried'], ['█', COLOUR.main, 'of those, caught']),
    rowChart('The lies tried and caught, by kind', rows, [
      bars('tried', COLOUR.pale, 'lies'),
      bars('caught', COLOUR.main, 'lies'),
    ]),
    table(
      ['kind', '>tried', '>caught', '>stopped only by the verifier', '>paid'],
      rows.map(({ label, tried, caught, deterred, paid }) => [
        label,
        ...[tried, caught, deterred, paid].map(withCommas),
      ]),
    ),
  );
}

/** `next` holds commands that show the witness again or, without one, try for a proof. */
export function auditView(result: AuditReport, next: readonly string[] = []): Page {
  const { witness, settings, verdict } = result;
  const isCut = hasLongLists(result);
  const effort = runOn(effortNote(result), cautions(result));
  const body = [
    runOn(
      finding(
        headline(result),
        verdict === 'manipulable' || verdict === 'inconclusive' ? 'alarm' : 'calm',
      ),
      paragraph(settings.planRounds ? undefined : banCaution(settings.verifier)),
      note(scoresText(settings.scores)),
    ),
    paragraph(estimateText(result)),
    runOn(paragraphs(otherUtilitiesText(result))),
    tiles([
      ['lies tried', withCommas(result.liesTried)],
      ['caught', withCommas(result.liesCaught)],
      ['stopped only by the verifier', withCommas(result.liesDeterred)],
      ['markets', withCommas(result.marketsTried)],
    ]),
    // A page is read from its top, and a terminal is left at its end.
    onPage(effort),
    inTerminal(biddersSection(result)),
    witness
      ? witnessView(witness, result, { isOwnMarket: !settings.domain, isCut })
      : isCut && inTerminal(WHERE_THE_REST_IS),
    deterrenceSection(result),
    onPage(biddersSection(result), kindsSection(result)),
    inTerminal(effort),
    commands(witness ? 'To reproduce it:' : 'To decide it for all values, in small markets:', next),
  ];
  const title = `Does a lie pay against ${nameOf(settings.mechanism)}?`;
  return { kind: 'audit', title, subtitle: rulesText(settings), body };
}

export function auditText(result: AuditReport): string {
  return textOf(auditView(result));
}
