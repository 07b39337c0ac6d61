// The truth's run beside the lie's, in words.
import type { Divergence, Explanation, Side, Untraced } from './documents/explanation.js';
import { printable, prose, someOf, wrapped } from './text.js';

const MOST_CALLERS = 4;
const LONGEST_CODE = 160;

const UNTRACED: Record<Untraced, string> = {
  'no-code':
    'The rule gives no steps, and only a module that was loaded by its path can be followed line by line.',
  'rarely-pays': 'The lie pays on average, but none of the draws that were tried shows it.',
  'not-followed': 'No line can be named: the rule did not run the same way when it was traced.',
  'too-long': 'No line can be named: these runs are too long to trace. Try a smaller market.',
  'no-single-decision':
    'No line can be named: of the tests and sorts that went differently, none changes her award on its own. Look at the lines that compute with what she declared.',
};

function clipped(code: string): string {
  return printable(code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code);
}

function stepsText({ truth, lie, onlyHers }: NonNullable<Explanation['steps']>): string {
  let shared = 0;
  while (shared < truth.length && truth[shared] === lie[shared]) shared++;
  const parts = {
    'Both runs begin': truth.slice(0, shared),
    'With the truth': truth.slice(shared),
    'With the lie': lie.slice(shared),
  };
  const lines = Object.entries(parts).flatMap(([heading, steps]) =>
    steps.length > 0
      ? [`${heading}:`, ...steps.map((step) => `  ${wrapped(step, 75).join('\n    ')}`)]
      : [],
  );
  const lead = onlyHers ? ['The runs are long, so these are only the liar’s steps.'] : [];
  return [...lead, ...lines].join('\n');
}

function sideText({ expression, operator, values = [], about, outcome, order }: Side): string {
  const test = clipped(expression ?? '');
  const compared = operator && `${test} is ${values.join(` ${operator} `)}`;
  if (order?.length === 1) return `the other of the two is not there, only ${order[0]}`;
  if (order) {
    const tie = compared && values[0] === values[1] ? 'a tie, ' : '';
    return `${compared ? `${compared}, ${tie}and ` : ''}it sorts ${order.join(' before ')}`;
  }
  if (outcome === undefined) return 'it never comes to this test';
  const result = compared ? `${compared}, which is ${outcome}` : `${test} is ${values[0]}`;
  return about ? `${result}, for ${about}` : result;
}

function divergenceText({ file, line, code, calledFrom, truth, lie }: Divergence): string {
  const callers = calledFrom.map((each) => `${each.file}:${each.line}`);
  return [
    prose(
      printable(`The runs part at ${file}:${line}`) +
        (callers.length > 0 ? `, reached from ${printable(someOf(callers, MOST_CALLERS))}.` : '.'),
      'Forcing this one decision the other way changes what she wins.',
    ),
    `  ${line} | ${clipped(code)}`,
    Object.entries({ 'With the truth': truth, 'With the lie': lie })
      .map(([label, side]) => prose(printable(`${label}, ${sideText(side)}.`)))
      .join('\n'),
  ].join('\n\n');
}

export function explanationText({ steps, divergence, untraced }: Explanation): string {
  return [
    steps && stepsText(steps),
    divergence && divergenceText(divergence),
    untraced && prose(UNTRACED[untraced]),
  ]
    .filter(Boolean)
    .join('\n\n');
}
