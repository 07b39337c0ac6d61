import { fairnessKey } from '../../../report/fairness.js';
import {
  paragraphs,
  printable,
  prose,
  table,
  verifierText,
  wrapped,
} from '../../../report/text.js';
import { cellsOf, columnsOf, type Decision } from './rows.js';
import { alternativesText, assumptionsText, foldedText, verdictText } from './words.js';

const MOST_BANDS = 4;

function keyText({ shown, isRanked, hasPriorities }: Decision): string[] {
  return [
    ...(isRanked && hasPriorities
      ? ['Envy counts those who lost a good to a lower priority.']
      : []),
    ...[fairnessKey(shown) ?? []].flat(),
    shown.length > 1
      ? `Better and worse count those who fare better or worse than under ${shown[0]!.name}; for another baseline, name it first with --mechanism.`
      : 'To set it against the other rules, add --mechanism all.',
  ];
}

export function decisionText(decision: Decision): string {
  const columns = columnsOf(decision, MOST_BANDS);
  const [lead, ...options] = alternativesText(decision);
  const { verifier } = decision.settings;
  const notions = new Set(decision.shown.map(({ audit }) => audit.notion));
  const say = (sentences: readonly string[]): string => prose(...sentences.map(printable));
  return paragraphs(
    say([verdictText(decision), ...(lead ? [lead] : [])]),
    options
      .map((each) =>
        wrapped(printable(each), 77)
          .map((line, at) => (at > 0 ? '  ' : '- ') + line)
          .join('\n'),
      )
      .join('\n'),
    table(['mechanism', ...columns.map(({ short }) => `>${short}`)], cellsOf(decision, columns)),
    say([...keyText(decision), ...foldedText(decision)]),
    say([
      ...assumptionsText(decision),
      `(${verifier ? verifierText(verifier) : ''}, notion ${[...notions].join(' or ')})`,
    ]),
  ).trimEnd();
}
