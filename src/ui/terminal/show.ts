import { stripVTControlCharacters } from 'node:util';
import {
  defer,
  EMPTY,
  endWith,
  fromEvent,
  ignoreElements,
  merge,
  share,
  takeUntil,
  throttle,
  timer,
  type Observable,
} from 'rxjs';
import { themeOf } from './line.js';
import { Screen } from './screen.js';
import { Shell } from './shell.js';
import type { Size, View } from './view.js';

export interface ShowOptions {
  readonly ascii?: boolean;
  /** Closes the view when it emits. */
  readonly until: Observable<unknown>;
  /** Called once the view is listening to its changes. */
  readonly onShown?: () => void;
}

const MIN_FRAME_MILLISECONDS = 66;
const MAX_FRAME_MILLISECONDS = 1000;
/** The pause after a frame is this many times its drawing time, within the limits above, so the run gets most time. */
const DRAWING_SHARE = 10;

const PLAIN_SIZE: Size = { width: 132, height: 40 };

/** Loading ink takes longer than most commands, so it waits until something is drawn. */
function loadInk(): Promise<
  [typeof import('ink'), typeof import('react'), typeof import('./components.js')]
> {
  // React's development build draws at half the speed.
  process.env.NODE_ENV ??= 'production';
  return Promise.all([import('ink'), import('react'), import('./components.js')]);
}

/** A view's page as lines without any terminal codes. */
export async function plainText(view: View, ascii?: boolean): Promise<string[]> {
  const [{ renderToString }, { createElement }, { PageBox }] = await loadInk();
  const page = view.page({ ...PLAIN_SIZE, height: PLAIN_SIZE.height - 1 });
  const box = createElement(PageBox, { page, size: PLAIN_SIZE, theme: themeOf(process.env, ascii) });
  return stripVTControlCharacters(renderToString(box, { columns: PLAIN_SIZE.width }))
    .replace(/ +$/gm, '')
    .split(/\n/)
    .filter((line, i, all) => line !== '' || all[i - 1] !== '');
}

/** Whether views can be shown: they need keys as well as a screen. */
export function isInteractive(): boolean {
  return process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb';
}

/** Shows a view until the user leaves or it closes, and restores the terminal. Says whether Ctrl-C ended it. */
export async function show(
  view: View,
  { ascii, until, onShown }: ShowOptions,
): Promise<{ interrupted: boolean }> {
  const [{ render }, { createElement }, { App }] = await loadInk();
  const shell = new Shell(view);
  const screen = new Screen(process.stdout);
  let [drawingSince, cost] = [0, 0];
  const rest = (): Observable<unknown> =>
    timer(Math.min(MAX_FRAME_MILLISECONDS, Math.max(MIN_FRAME_MILLISECONDS, DRAWING_SHARE * cost)));
  const changes = view.changes.pipe(share());
  const started = defer(() => (onShown?.(), EMPTY));
  const frames = merge(
    changes.pipe(throttle(rest, { trailing: true })),
    fromEvent(screen, 'resize'),
    started,
  ).pipe(takeUntil(merge(until, changes.pipe(ignoreElements(), endWith(0)))));
  const size = (): Size => {
    drawingSince ||= performance.now();
    return { width: screen.columns, height: screen.rows };
  };
  const onRender = (): void => {
    screen.expectsFrame = true;
    if (drawingSince > 0) cost = performance.now() - drawingSince;
    drawingSince = 0;
  };
  try {
    const app = createElement(App, { shell, theme: themeOf(process.env, ascii), size, frames });
    // In debug mode ink hands over each whole frame, and leaves painting to the screen.
    const stdout = screen as unknown as NodeJS.WriteStream;
    await render(app, {
      stdout,
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
      onRender,
    }).waitUntilExit();
  } finally {
    screen.close();
  }
  return { interrupted: shell.ended === 'interrupt' };
}
