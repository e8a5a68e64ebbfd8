import { Box, Text, useApp, useInput, type Key } from 'ink';
import { memo, useEffect, useReducer, type ReactElement } from 'react';
import type { Observable } from 'rxjs';
import { clip, paint, textOf, type Line, type Theme } from './line.js';
import type { Shell } from './shell.js';
import type { Pane, Page, Size } from './view.js';

const KEY_NAMES: Partial<Record<keyof Key, string>> = {
  upArrow: 'up',
  downArrow: 'down',
  leftArrow: 'left',
  rightArrow: 'right',
  pageUp: 'pgup',
  pageDown: 'pgdn',
  home: 'home',
  end: 'end',
  return: 'enter',
  escape: 'esc',
  tab: 'tab',
  backspace: 'backspace',
  delete: 'backspace',
};
const CONTROL_NAMES: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x03': 'ctrl-c',
};

/** Keys that are typed quickly, or pasted, arrive as one input. */
function keysOf(input: string, key: Key): string[] {
  const named = Object.entries(KEY_NAMES).find(([flag]) => key[flag as keyof Key])?.[1];
  if (named) return [named === 'tab' && key.shift ? 'shift-tab' : named];
  return key.ctrl ? [`ctrl-${input}`] : [...input].map((character) => CONTROL_NAMES[character] ?? character);
}

const Row = memo(function Row({ text }: { text: string }): ReactElement {
  return <Text wrap="truncate">{text || ' '}</Text>;
});

interface DrawProps {
  readonly width: number;
  readonly theme: Theme;
}

function Lines({ lines, width, theme }: DrawProps & { lines: readonly Line[] }): ReactElement[] {
  return lines.map((line, row) => <Row key={row} text={paint(clip(line, width), theme)} />);
}

function PaneBox({ pane, width, theme }: DrawProps & { pane: Pane }): ReactElement {
  const { title, height, lines } = pane;
  const rule: Line[] = title
    ? [[['─ ', 'dim'], ...title, [` ${'─'.repeat(Math.max(0, width - textOf(title).length - 3))}`, 'dim']]]
    : [];
  return (
    <Box flexDirection="column" height={height} flexShrink={0}>
      <Lines lines={[...rule, ...lines].slice(0, Math.max(0, height))} width={width} theme={theme} />
    </Box>
  );
}

export function PageBox({ page, size, theme }: { page: Page; size: Size; theme: Theme }): ReactElement {
  return (
    <Box flexDirection="column" width={size.width}>
      <Lines lines={[page.title]} width={size.width} theme={theme} />
      <Box columnGap={1} height={Math.max(0, size.height - 1 - page.footer.length)}>
        {page.columns.map(({ width, panes }, column) => (
          <Box key={column} flexDirection="column" width={width} flexShrink={0}>
            {panes.map((pane, index) => (
              <PaneBox key={index} pane={pane} width={width} theme={theme} />
            ))}
          </Box>
        ))}
      </Box>
      <Lines lines={page.footer} width={size.width} theme={theme} />
    </Box>
  );
}

interface AppProps {
  readonly shell: Shell;
  readonly theme: Theme;
  readonly size: () => Size;
  /** When to draw again. The app ends when this does. */
  readonly frames: Observable<unknown>;
}

export function App({ shell, theme, size, frames }: AppProps): ReactElement {
  const { exit } = useApp();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const subscription = frames.subscribe({ next: redraw, error: exit, complete: exit });
    return () => subscription.unsubscribe();
  }, [frames, exit]);
  useInput((input, key) => {
    try {
      for (const name of keysOf(input, key)) if (!shell.ended) shell.press(name);
    } catch (error) {
      return exit(error);
    }
    if (shell.ended) exit();
    else redraw();
  });
  return <PageBox page={shell.page(size())} size={size()} theme={theme} />;
}
