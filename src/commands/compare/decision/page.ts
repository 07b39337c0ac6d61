// `compare --audit` as a page for a committee: the finding first, and nobody's own list unless asked.
import { bars, rowChart } from '../../../report/html/chart.js';
import { COLOUR, type Page } from '../../../report/html/frame.js';
import {
  finding,
  markup,
  note,
  paragraph,
  section,
  table,
  type Content,
} from '../../../report/html/markup.js';
import { bidsText, rankingText } from '../../../report/text.js';
import { rankChart } from './rank-chart.js';
import { cellsOf, columnsOf, outcomeOf, roughly, type Decision } from './rows.js';
import { alternativesText, assumptionsText, foldedText, peopleIn, verdictText } from './words.js';

// The chart has the later choices.
const BANDS_IN_TABLE = 3;

export interface PageOptions {
  /** Show people's names and lists. */
  readonly showLists?: boolean;
}

function welfareChart({ shown }: Decision): Promise<Content> {
  const rows = shown.map(({ name, expectedWelfare: { value } }) => ({
    label: name,
    remark: roughly(value),
    value,
  }));
  return rowChart('The total value under each rule', rows, [
    bars('value', COLOUR.main, 'total value'),
  ]);
}

function keyOf({ shown, isRanked, hasPriorities }: Decision): Content {
  return [
    isRanked &&
      hasPriorities &&
      note(
        'Passed over: people who would rather have a place that went to somebody of lower priority.',
      ),
    note(
      shown.length > 1 &&
        `Better off and worse off are against ${shown[0]!.name}, with everybody telling the truth.`,
    ),
  ];
}

function examples({ shown, isRanked }: Decision): Content {
  const listText = isRanked ? rankingText : bidsText;
  const rows = shown.flatMap(({ name, audit: { example, largestGain } }) =>
    example
      ? [
          [
            name,
            example.bidder,
            listText(example.type),
            listText(example.lie),
            roughly(largestGain),
          ],
        ]
      : [],
  );
  return (
    rows.length > 0 &&
    section(
      'The lies that gain most',
      table(['rule', 'who', 'true list', 'list handed in', '>gain'], rows),
    )
  );
}

async function sectionsOf(decision: Decision, { showLists }: PageOptions): Promise<Content> {
  const { shown, folded, skipped, isRanked } = decision;
  const columns = columnsOf(decision, BANDS_IN_TABLE);
  const [lead, ...options] = alternativesText(decision);
  const headings = ['rule', ...columns.map(({ long }) => `>${long}`)];
  return [
    finding(verdictText(decision), outcomeOf(shown[0]!) === 'withstood' ? 'calm' : 'alarm'),
    paragraph(lead),
    options.length > 0 && markup`<ul>${options.map((each) => markup`<li>${each}</li>`)}</ul>\n`,
    section(
      isRanked
        ? 'Who gets which choice, if everybody tells the truth'
        : 'What is achieved, if everybody tells the truth',
      await (isRanked ? rankChart : welfareChart)(decision),
    ),
    section(
      'The rules side by side',
      markup`<div class="decision">${table(headings, cellsOf(decision, columns))}</div>`,
      keyOf(decision),
      folded.length > 0 &&
        markup`<details><summary>Other rules that were tried</summary>${foldedText(decision).map(note)}<div class="decision">${table(headings, cellsOf(decision, columns, folded))}</div></details>\n`,
    ),
    showLists && examples(decision),
    section(
      'How to read this',
      assumptionsText(decision).map(paragraph),
      table(
        ['rule', 'in short'],
        shown.map(({ name, summary }) => [name, summary ?? 'your own rule']),
      ),
      note(
        skipped.length > 0 &&
          `Not suited to these data: ${skipped.map(({ name }) => name).join(', ')}.`,
      ),
    ),
  ];
}

export async function decisionPage(
  decisions: readonly Decision[],
  options: PageOptions,
): Promise<Page> {
  const about = (decision: Decision): string =>
    `${decision.name ?? decision.file} · ${peopleIn(decision)}`;
  const parts = decisions.map(async (decision) => [
    decisions.length > 1 && markup`<h2>${about(decision)}</h2>\n`,
    await sectionsOf(decision, options),
  ]);
  return {
    kind: 'comparison',
    title: 'Can the rule be gamed, and what are the alternatives?',
    subtitle: decisions.length === 1 ? about(decisions[0]!) : undefined,
    body: await Promise.all(parts),
  };
}
