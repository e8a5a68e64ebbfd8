import { InputError } from '../../base/errors.js';
import { groupBy } from '../../base/groups.js';
import { fit, type Line, type Span } from './line.js';
import type { Page, Prompt, Size, View } from './view.js';

const KEY_LABELS: Readonly<Record<string, string>> = {
  left: '←',
  right: '→',
  up: '↑',
  down: '↓',
  ' ': 'space',
};
const label = (key: string): string => KEY_LABELS[key] ?? key;
const KEY_COLUMN = 22;

/** What every view has: the help page, prompts, quitting, and views that open on top of others. */
export class Shell {
  /** Set when the user has asked to leave. */
  ended: 'quit' | 'interrupt' | undefined;
  private readonly views: View[];
  private helpTop: number | undefined;
  private prompt: (Prompt & { text: string }) | undefined;
  private complaint: string | undefined;

  constructor(root: View) {
    this.views = [root];
  }

  private get view(): View {
    return this.views[this.views.length - 1];
  }

  press(key: string): void {
    this.complaint = undefined;
    try {
      if (key === 'ctrl-c') this.ended = 'interrupt';
      else if (this.prompt) this.edit(this.prompt, key);
      else if (this.helpTop !== undefined) this.scrollHelp(this.helpTop, key);
      else if (key === '?') this.helpTop = 0;
      else if (this.views.length > 1 && (key === 'q' || key === 'esc')) this.views.pop();
      else if (key === 'q') this.ended = 'quit';
      else this.open(this.view.bindings.find(({ keys }) => keys.includes(key))?.run());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.complaint = error.message;
    }
  }

  /** The page, with the key bar as the last line of its footer. */
  page({ width, height }: Size): Page {
    const room = { width, height: Math.max(1, height - 2 - Number(this.complaint !== undefined)) };
    const page = this.helpTop === undefined ? this.view.page(room) : this.help(room);
    const complaint: Line[] = this.complaint === undefined ? [] : [[[this.complaint, 'bad']]];
    return { ...page, footer: [...page.footer, ...complaint, this.keyBar(width)] };
  }

  private open(result: Prompt | View | void): void {
    if (result && 'submit' in result) this.prompt = { ...result, text: '' };
    else if (result) this.views.push(result);
  }

  private edit(prompt: Prompt & { text: string }, key: string): void {
    if (key === 'enter') prompt.submit(prompt.text.trim());
    if (key === 'enter' || key === 'esc') this.prompt = undefined;
    else if (key === 'backspace') prompt.text = [...prompt.text].slice(0, -1).join('');
    else if ([...key].length === 1) prompt.text += key;
  }

  private scrollHelp(top: number, key: string): void {
    const step = ['down', 'j'].includes(key) ? 1 : ['up', 'k'].includes(key) ? -1 : 0;
    this.helpTop = step === 0 ? undefined : Math.max(0, top + step);
  }

  private help({ width, height }: Size): Page {
    const rows = groupBy(this.view.bindings, ({ help }) => help);
    const row = (keys: string, help: string): Line => [[fit(keys, KEY_COLUMN), 'key'], help];
    const lines = [
      ...[...rows].map(([help, bindings]) => {
        const spellings = bindings[0].keys.map((_, i) =>
          bindings.map(({ keys }) => label(keys[i] ?? '')).join(' '),
        );
        return row(spellings.join('  '), help);
      }),
      row('q', this.views.length > 1 ? 'go back' : 'quit'),
      [],
      ...this.view.legend,
    ];
    const top = (this.helpTop = Math.min(this.helpTop ?? 0, Math.max(0, lines.length - height)));
    const more = top + height < lines.length ? '  (↓ for more)' : '';
    return {
      title: [['flitrig', 'bold'], `  keys${more}`],
      columns: [{ width, panes: [{ height, lines: lines.slice(top) }] }],
      footer: [],
    };
  }

  private keyBar(width: number): Line {
    const { prompt } = this;
    if (prompt)
      return [
        [`${prompt.label}: `, 'key'],
        prompt.text.slice(-Math.max(1, width - prompt.label.length - 3)),
        ['_', 'selected'],
      ];
    if (this.helpTop !== undefined) return [['↑ ↓', 'key'], ' scroll  ', ['any other key', 'key'], ' back'];
    const always = [
      ['?', 'help'],
      ['q', this.views.length > 1 ? 'back' : 'quit'],
    ];
    const hints = this.view.bindings.flatMap(({ keys, hint }) =>
      hint ? [[keys[0] === 'left' ? '←↓↑→' : label(keys[0]), hint]] : [],
    );
    while (hints.length > 0 && [...hints, ...always].map((pair) => pair.join(' ')).join('  ').length > width)
      hints.pop();
    return [...hints, ...always].flatMap(([key, hint], i): Span[] => [
      i > 0 ? '  ' : '',
      [key, 'key'],
      ` ${hint}`,
    ]);
  }
}
