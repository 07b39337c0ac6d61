// `compare --audit`, for a committee: the finding first, and nobody's own list unless asked.
import { COLOUR, bars, rowChart } from '../../../report/chart.js';
import { bidsText, rankingText, verifierText, type Sentence } from '../../../report/text.js';
import {
  finding,
  folded,
  inTerminal,
  list,
  note,
  onPage,
  paragraph,
  paragraphs,
  runOn,
  section,
  table,
  tableOf,
  type Medium,
  type View,
} from '../../../report/view.js';
import { fairnessKey } from '../fairness-columns.js';
import { rankChart } from './rank-chart.js';
import { columnsOf, outcomeOf, roughly, type AuditedComparison } from './rows.js';
import { alternativesText, assumptionsText, foldedText, peopleIn, verdictText } from './words.js';

// A page's chart has the later choices.
const BANDS_IN_TABLE = { terminal: 4, page: 3 };

export interface PageOptions {
  /** Show people's names and lists. */
  readonly showLists?: boolean;
}

function welfareChart({ shown }: AuditedComparison): View {
  const rows = shown.map(({ name, expectedWelfare: { value } }) => ({
    label: name,
    remark: roughly(value),
    value,
  }));
  return rowChart('The total value under each rule', rows, [
    bars('value', COLOUR.main, 'total value'),
  ]);
}

function keyOf({ shown, isRanked, hasPriorities }: AuditedComparison, medium: Medium): Sentence[] {
  const hasEnvy = isRanked && hasPriorities;
  const baseline = shown.length > 1 && shown[0]!.name;
  if (medium === 'page')
    return [
      hasEnvy &&
        'Passed over: people who would rather have a place that went to somebody of lower priority.',
      baseline &&
        `Better off and worse off are against ${baseline}, with everybody telling the truth.`,
    ];
  return [
    hasEnvy && 'Envy counts those who lost a good to a lower priority.',
    fairnessKey(shown),
    baseline
      ? `Better and worse count those who fare better or worse than under ${baseline}; for another baseline, name it first with --mechanism.`
      : 'To set it against the other rules, add --mechanism all.',
  ];
}

function examples({ shown, isRanked }: AuditedComparison): View {
  const listText = isRanked ? rankingText : bidsText;
  return section(
    'The lies that gain most',
    tableOf(
      shown.filter(({ audit }) => audit.example),
      [
        ['rule', ({ name }) => name],
        ['who', ({ audit }) => audit.example!.bidder],
        ['true list', ({ audit }) => listText(audit.example!.type)],
        ['list handed in', ({ audit }) => listText(audit.example!.lie)],
        ['>gain', ({ audit }) => roughly(audit.largestGain)],
      ],
    ),
  );
}

function sideBySide(decision: AuditedComparison, medium: Medium): View {
  const columns = columnsOf(decision, BANDS_IN_TABLE[medium], medium);
  const others = foldedText(decision).map((text) => note(text));
  return [
    tableOf(decision.shown, columns, true),
    runOn(
      keyOf(decision, medium).map((text) => note(text)),
      inTerminal(others),
    ),
    folded('Other rules that were tried', others, tableOf(decision.folded, columns, true)),
  ];
}

export function aboutText(decision: AuditedComparison): string {
  return `${decision.name ?? decision.file} · ${peopleIn(decision)}`;
}

export function decisionView(decision: AuditedComparison, { showLists }: PageOptions): View {
  const { shown, skipped, isRanked, settings } = decision;
  const [lead, ...options] = alternativesText(decision);
  const notions = [...new Set(shown.map(({ audit }) => audit.notion))].join(' or ');
  return [
    runOn(
      finding(verdictText(decision), outcomeOf(shown[0]!) === 'withstood' ? 'calm' : 'alarm'),
      paragraph(lead),
    ),
    list(options),
    section(
      `${isRanked ? 'Who gets which choice' : 'What is achieved'}, if everybody tells the truth`,
      (isRanked ? rankChart : welfareChart)(decision),
    ),
    section('The rules side by side', (medium) => sideBySide(decision, medium)),
    showLists && examples(decision),
    section(
      'How to read this',
      runOn(
        paragraphs(assumptionsText(decision)),
        inTerminal(
          paragraph(
            `(${settings.verifier ? verifierText(settings.verifier) : ''}, notion ${notions})`,
          ),
        ),
      ),
      onPage(
        table(
          ['rule', 'in short'],
          shown.map(({ name, summary }) => [name, summary ?? 'your own rule']),
        ),
        skipped.length > 0 &&
          note(`Not suited to these data: ${skipped.map(({ name }) => name).join(', ')}.`),
      ),
    ),
  ];
}
