// Draws a view as text.
import { aligned, printable, widthOf, wrapped } from './text.js';
import { blocksOf, type Block, type Page, type Table, type View } from './view.js';

// A longer cell pushes only its own row out of line.
const WIDEST_COLUMN = 60;
const WIDTH = 79;

function tableText({ headings, rows }: Table): string {
  const lines = [headings.map((heading) => heading.replace(/^>/, '')), ...rows].map((row) =>
    row.map(printable),
  );
  const widths = headings.map((_, at) =>
    lines.reduce((most, row) => Math.max(most, Math.min(WIDEST_COLUMN, widthOf(row[at] ?? ''))), 0),
  );
  const padded = (cell: string, at: number): string =>
    aligned(cell, widths[at]!, headings[at]!.startsWith('>') ? 'right' : 'left');
  return lines.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

function blockText(block: Block | string): string {
  if (typeof block === 'string') return block;
  switch (block.kind) {
    case 'paragraph':
      return wrapped(printable(block.text), WIDTH).join('\n');
    case 'list':
      return block.items
        .map((item) => `- ${wrapped(printable(item), WIDTH - 2).join('\n  ')}`)
        .join('\n');
    case 'verbatim':
      return block.text;
    case 'table':
      return tableText(block);
    case 'section':
      return joined(block.content, '\n\n');
    case 'group': {
      if (block.spacing === 'tight') return joined(block.content, '\n');
      return wrapped(joined(block.content, ' ').replaceAll('\n', ' '), WIDTH).join('\n');
    }
    default:
      return '';
  }
}

function joined(view: View, link: string): string {
  return blocksOf(view, 'terminal').map(blockText).filter(Boolean).join(link);
}

export function textOf(view: View | Page): string {
  return `${joined(typeof view === 'object' && 'body' in view ? view.body : view, '\n\n')}\n`;
}
