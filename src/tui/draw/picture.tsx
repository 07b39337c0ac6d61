import { Box, Text, Transform, renderToString } from 'ink';
import { createContext, useContext, type ReactNode } from 'react';
import { inside, type Block, type Panel, type Size } from './blocks.js';
import { clipped, lengthOf, line, strong, toned, type Line, type Tone } from './line.js';

// The theme's own colours, and none of yellow, blue, black or white, which vanish on some themes.
const STYLES: Record<Tone, readonly [on: number, off: number] | undefined> = {
  plain: undefined,
  faint: [2, 22],
  strong: [1, 22],
  accent: [36, 39],
  good: [32, 39],
  bad: [31, 39],
  loss: [35, 39],
  selected: [7, 27],
};

const Colour = createContext(false);

function styled(spans: Line, hasColour: boolean): string {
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

/** Ink remembers every text that it measures, for good. So it gets blanks, which are filled in late. */
function Lines({ lines, width, height }: { lines: readonly Line[] } & Size): ReactNode {
  const hasColour = useContext(Colour);
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Transform transform={(_, at) => styled(clipped(lines[at], width), hasColour)}>
        <Text>{Array(height).fill(' ').join('\n')}</Text>
      </Transform>
    </Box>
  );
}

/** Ink's borders have no titles, so the top and bottom edges are lines of our own. */
function PanelBox({ panel }: { panel: Panel }): ReactNode {
  const { title, note, width, isFocused, lines } = panel;
  const hasColour = useContext(Colour);
  const edge = (text: string): Line => toned(isFocused ? 'accent' : 'faint', text);
  const label = (text: Line): Line => (text.length > 0 ? line(' ', text, ' ') : []);
  const head = label(clipped(typeof title === 'string' ? strong(title) : title, width - 4));
  const foot = label(clipped(note, width - 6));
  const top = line(edge('╭'), head, edge(`${'─'.repeat(width - 2 - lengthOf(head))}╮`));
  const bottom = line(edge(`╰${'─'.repeat(width - 3 - lengthOf(foot))}`), foot, edge('─╯'));
  const side = styled(edge('│'), hasColour);
  const border = { left: side, right: side, top: '', bottom: '' };
  const corners = { topLeft: '', topRight: '', bottomLeft: '', bottomRight: '' };
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      <Lines lines={[top]} width={width} height={1} />
      <Box
        borderStyle={{ ...border, ...corners }}
        borderTop={false}
        borderBottom={false}
        paddingX={1}
      >
        <Lines lines={lines} {...inside(panel)} />
      </Box>
      <Lines lines={[bottom]} width={width} height={1} />
    </Box>
  );
}

function Part({ block }: { block: Block }): ReactNode {
  if (block.kind === 'panel') return <PanelBox panel={block} />;
  if (block.kind === 'text') return <Lines {...block} />;
  return (
    <Box flexDirection={block.kind} flexShrink={0}>
      {block.parts.map((part, at) => (
        <Part key={at} block={part} />
      ))}
    </Box>
  );
}

export function Picture({ block, hasColour }: { block: Block; hasColour: boolean }): ReactNode {
  return (
    <Colour value={hasColour}>
      <Part block={block} />
    </Colour>
  );
}

export function rowsOf(block: Block, columns: number, hasColour: boolean): string[] {
  return renderToString(<Picture block={block} hasColour={hasColour} />, { columns }).split('\n');
}
