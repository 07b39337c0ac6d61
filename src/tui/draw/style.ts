import type { Line, TextStyle } from './line.js';

// The theme's own colours, and none of yellow, blue, black or white, which vanish on some themes.
const STYLES: Record<TextStyle, readonly [on: number, off: number] | undefined> = {
  plain: undefined,
  faint: [2, 22],
  strong: [1, 22],
  accent: [36, 39],
  good: [32, 39],
  bad: [31, 39],
  loss: [35, 39],
  selected: [7, 27],
};

export function styled(spans: Line, hasColour: boolean): string {
  return spans
    .map(({ text, tone }, at) => {
      const style = hasColour && STYLES[tone];
      if (!style) return text;
      const on = spans[at - 1]?.tone === tone ? '' : `\x1b[${style[0]}m`;
      const off = spans[at + 1]?.tone === tone ? '' : `\x1b[${style[1]}m`;
      return on + text + off;
    })
    .join('');
}
