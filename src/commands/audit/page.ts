import { nameOf } from '../../market/scenario/scenario.js';
import { bars, rowChart } from '../../report/html/chart.js';
import { COLOUR, type Page } from '../../report/html/frame.js';
import { marketView } from '../../report/html/market.js';
import {
  finding,
  legend,
  note,
  paragraph,
  section,
  table,
  tiles,
  type Content,
} from '../../report/html/markup.js';
import { apart, rulesText, scoresText } from '../../report/rounds.js';
import { biddersTable, responseNotes } from './bidders-view.js';
import { deterrenceSection } from './deterrence-page.js';
import { banCaution } from './deterrence-view.js';
import type { AuditReport, Witness } from './document.js';
import { witnessTables } from './joint-lie-words.js';
import { otherUtilitiesText } from './other-utilities-view.js';
import {
  cautionText,
  effortText,
  estimateText,
  gainText,
  headline,
  sideBySide,
  type WitnessContext,
} from './words.js';

const count = (number: number): string => number.toLocaleString('en-US');

export async function witnessSections(witness: Witness, result: WitnessContext): Promise<Content> {
  const [honest, lying] = apart(witness.honestUtility, witness.lyingUtility);
  const rows = [
    { label: 'the truth', remark: honest, honest: witness.honestUtility, lying: 0 },
    { label: 'the lie', remark: lying, honest: 0, lying: witness.lyingUtility },
  ];
  const title = result.settings.notion === 'expectation' ? 'expected utility' : 'utility';
  return [
    section(
      `The witness: ${witness.bidder}`,
      paragraph(gainText(witness, result)),
      await rowChart('Her utility from the truth and from the lie', rows, [
        bars('honest', COLOUR.main, title),
        bars('lying', COLOUR.alarm, title),
      ]),
      witnessTables(witness, (member) => sideBySide(member, result)).map(({ headings, rows }) =>
        table(headings, rows),
      ),
    ),
    section('The market in which it pays', marketView(witness.scenario, 'run')),
  ];
}

function biddersSection(result: AuditReport): Content {
  if (!result.bidders) return undefined;
  const { headings, rows } = biddersTable(
    result.bidders.toSorted((a, b) => b.gain - a.gain),
    result,
  );
  return section('Bidders', table(headings, rows), note(responseNotes(result)));
}

async function kindsSection({ liesByKind }: AuditReport): Promise<Content> {
  const rows = Object.entries(liesByKind)
    .filter(([, { tried }]) => tried > 0)
    .sort(([, a], [, b]) => b.tried - a.tried)
    .map(([label, tally]) => ({
      ...tally,
      label,
      remark: tally.paid > 0 ? `${count(tally.paid)} paid` : '',
    }));
  if (rows.length === 0) return undefined;
  return section(
    'Lies by kind',
    legend(['█', COLOUR.pale, 'tried'], ['█', COLOUR.main, 'of those, caught']),
    await rowChart('The lies tried and caught, by kind', rows, [
      bars('tried', COLOUR.pale, 'lies'),
      bars('caught', COLOUR.main, 'lies'),
    ]),
    table(
      ['kind', '>tried', '>caught', '>stopped only by the verifier', '>paid'],
      rows.map(({ label, tried, caught, deterred, paid }) => [
        label,
        ...[tried, caught, deterred, paid].map(count),
      ]),
    ),
  );
}

export async function auditPage(result: AuditReport): Promise<Page> {
  const { settings, witness, verdict } = result;
  const body = [
    finding(
      headline(result),
      verdict === 'manipulable' || verdict === 'inconclusive' ? 'alarm' : 'calm',
    ),
    paragraph(estimateText(result)),
    otherUtilitiesText(result).map(paragraph),
    paragraph(cautionText(result)),
    paragraph(banCaution(settings.verifier)),
    tiles([
      ['lies tried', count(result.liesTried)],
      ['caught', count(result.liesCaught)],
      ['stopped only by the verifier', count(result.liesDeterred)],
      ['markets', count(result.marketsTried)],
    ]),
    note(effortText(result)),
    note(scoresText(settings.scores)),
    witness && (await witnessSections(witness, result)),
    await deterrenceSection(result),
    biddersSection(result),
    await kindsSection(result),
  ];
  const title = `Does a lie pay against ${nameOf(settings.mechanism)}?`;
  return { kind: 'audit', title, subtitle: rulesText(settings), body };
}
