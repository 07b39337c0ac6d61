import { Box, Text, Transform } from 'ink';
import type { ReactNode } from 'react';
import { inside, type Region, type Panel, type Dimensions } from './blocks.js';
import { clipped, lengthOf, line, strong, toned, type Line } from './line.js';
import { styled } from './style.js';

interface Colouring {
  readonly hasColour: boolean;
}

/**
 * Ink remembers for good every text that it measures, which a live screen cannot afford. So it
 * measures a blank block of the right height, and gets the lines as that block is written.
 */
function Lines({
  lines,
  width,
  height,
  hasColour,
}: { lines: readonly Line[] } & Dimensions & Colouring): ReactNode {
  const rowAt = (_blank: string, row: number): string =>
    styled(clipped(lines[row], width), hasColour);
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Transform transform={rowAt}>
        <Text>{' \n'.repeat(Math.max(0, height - 1))} </Text>
      </Transform>
    </Box>
  );
}

function label(text: Line): Line {
  return text.length > 0 ? line(' ', text, ' ') : [];
}

const NO_EDGES = {
  top: '',
  bottom: '',
  topLeft: '',
  topRight: '',
  bottomLeft: '',
  bottomRight: '',
};

/** Ink's borders have no titles, so the top and bottom edges are lines of their own. */
function PanelView({ panel, hasColour }: { panel: Panel } & Colouring): ReactNode {
  const { title, note, width, lines, isFocused } = panel;
  const edge = (text: string): Line => toned(isFocused ? 'accent' : 'faint', text);
  const head = label(clipped(typeof title === 'string' ? strong(title) : title, width - 4));
  const foot = label(clipped(note, width - 6));
  const top = line(edge('╭'), head, edge(`${'─'.repeat(width - 2 - lengthOf(head))}╮`));
  const bottom = line(edge(`╰${'─'.repeat(width - 3 - lengthOf(foot))}`), foot, edge('─╯'));
  const side = styled(edge('│'), hasColour);
  return (
    <Box flexDirection="column" width={width} flexShrink={0}>
      <Lines lines={[top]} width={width} height={1} hasColour={hasColour} />
      <Box
        borderStyle={{ ...NO_EDGES, left: side, right: side }}
        borderTop={false}
        borderBottom={false}
        paddingX={1}
      >
        <Lines lines={lines} {...inside(panel)} hasColour={hasColour} />
      </Box>
      <Lines lines={[bottom]} width={width} height={1} hasColour={hasColour} />
    </Box>
  );
}

export function BlockView({ block, hasColour }: { block: Region } & Colouring): ReactNode {
  if ('parts' in block) {
    return (
      <Box flexDirection={block.kind} flexShrink={0}>
        {block.parts.map((part, at) => (
          <BlockView key={at} block={part} hasColour={hasColour} />
        ))}
      </Box>
    );
  }
  if (block.kind === 'panel') return <PanelView panel={block} hasColour={hasColour} />;
  return block.height > 0 && <Lines {...block} hasColour={hasColour} />;
}
