/** Finds the expressions that a router evaluates as it runs. It reads only the bundled routers' Verilog. */

/** Offsets in a file's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Expression extends Span {
  readonly type: 'leaf' | 'unary' | 'binary' | 'choice' | 'group' | 'index';
  /** A leaf's text, or the operator. */
  readonly word: string;
  /** Where `word` stands. */
  readonly at: number;
  /** Range bounds and replication counts are left out, since they must stay constant. */
  readonly parts: readonly Expression[];
}

/** A whole right-hand side, `if` condition or input connection. Another can take its place at run time. */
export interface Slot {
  readonly expression: Expression;
  readonly isCondition: boolean;
  /** Present for a nonblocking assignment. `always` is where its procedure starts. */
  readonly write?: { readonly target: Expression; readonly inReset: boolean; readonly always: number };
}

export interface Module {
  readonly name: string;
  /** The offset after the header. */
  readonly body: number;
  readonly slots: readonly Slot[];
}

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|\(\*[^)][^]*?\*\)|(\d*'s?[bodh]\w+|[\w$]+|<<<|>>>|<<|>>|&&|\|\||[<>=!]=|[+-]:|\S)/g;
/** From the loosest binding to the tightest. */
const BINARY = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >> <<< >>>', '+ -', '* / %'].map(
  (level) => level.split(' '),
);
const UNARY = ['!', '~', '-', '&', '|', '^'];

class Reader {
  private readonly tokens: { word: string; start: number }[];
  private readonly slots: Slot[] = [];
  private at = 0;
  private always = 0;

  constructor(private readonly text: string) {
    this.tokens = [...text.matchAll(TOKEN)].flatMap(({ 1: word, index }) =>
      word ? { word, start: index } : [],
    );
  }

  module(): Module {
    this.skipPast('module');
    const name = this.word;
    this.skipPast(';');
    const body = this.end;
    while (!this.accept('endmodule')) this.item();
    return { name, body, slots: this.slots };
  }

  private get word(): string {
    return this.tokens[this.at].word;
  }

  /** Where the last token that was taken ends. */
  private get end(): number {
    const { start, word } = this.tokens[this.at - 1];
    return start + word.length;
  }

  private take() {
    return this.tokens[this.at++];
  }

  private accept(word: string): boolean {
    if (this.word !== word) return false;
    this.at++;
    return true;
  }

  private expect(word: string): void {
    const { start } = this.tokens[this.at];
    if (!this.accept(word))
      throw new Error(`expected ${word} before "${this.text.slice(start, start + 40)}"`);
  }

  private skipPast(word: string): void {
    while (this.take().word !== word);
  }

  private skipParentheses(): void {
    this.expect('(');
    while (!this.accept(')')) {
      if (this.word === '(') this.skipParentheses();
      else this.at++;
    }
  }

  private slot(more: Partial<Slot> = {}): Expression {
    const expression = this.expression();
    this.slots.push({ expression, isCondition: false, ...more });
    return expression;
  }

  private item(): void {
    const { word, start } = this.take();
    if (word === 'localparam' || word === 'parameter') this.skipPast(';');
    else if (word === 'for' || word === 'if') this.skipParentheses();
    else if (word === 'function') this.routine();
    else if (word === 'always') {
      this.always = start;
      this.expect('@');
      if (!this.accept('*')) this.skipParentheses();
      this.statement(false);
    } else if (word === '=') {
      // Such wires only keep the linter quiet.
      if (!this.tokens[this.at - 2].word.startsWith('unused')) this.slot();
    } else if (word === '.' && this.word.endsWith('_i') && this.take().word !== 'clk_i') {
      this.expect('(');
      this.slot();
    }
  }

  private routine(): void {
    while (this.tokens[this.at + 1].word !== '(') this.at++;
    // A function that gives a parameter its value is evaluated before any mutant is selected.
    if (new RegExp(`localparam[^;]*\\b${this.word}\\(`).test(this.text)) return this.skipPast('endfunction');
    this.skipPast(';');
    while (!this.accept('endfunction')) this.statement(false);
  }

  private statement(inReset: boolean): void {
    if (['integer', 'reg', ';'].includes(this.word)) this.skipPast(';');
    else if (this.accept('begin')) {
      if (this.accept(':')) this.at++;
      while (!this.accept('end')) this.statement(inReset);
    } else if (this.accept('if')) {
      this.expect('(');
      const { start, end } = this.slot({ isCondition: true });
      this.expect(')');
      this.statement(inReset || this.text.slice(start, end).startsWith('reset_i'));
      if (this.accept('else')) this.statement(inReset);
    } else if (this.accept('for')) {
      this.skipParentheses();
      this.statement(inReset);
    } else if (this.accept('case')) {
      this.skipParentheses();
      while (!this.accept('endcase')) {
        this.skipPast(':');
        this.statement(inReset);
      }
    } else {
      const target = this.operand();
      this.slot(this.take().word === '<=' ? { write: { target, inReset, always: this.always } } : {});
      this.expect(';');
    }
  }

  private expression(): Expression {
    const condition = this.binary(0);
    const at = this.tokens[this.at].start;
    if (!this.accept('?')) return condition;
    const chosen = this.expression();
    this.expect(':');
    const parts = [condition, chosen, this.expression()];
    return { type: 'choice', word: '?', at, parts, start: condition.start, end: this.end };
  }

  private binary(level: number): Expression {
    if (level === BINARY.length) return this.operand();
    let left = this.binary(level + 1);
    while (BINARY[level].includes(this.word)) {
      const { word, start: at } = this.take();
      const parts = [left, this.binary(level + 1)];
      left = { type: 'binary', word, at, parts, start: left.start, end: this.end };
    }
    return left;
  }

  private list(close: string): Expression[] {
    const parts: Expression[] = [];
    do parts.push(this.expression());
    while (this.accept(','));
    const inside = this.word === '{' ? [this.operand()] : parts;
    this.expect(close);
    return inside;
  }

  private operand(): Expression {
    const { word, start } = this.take();
    const made = (type: Expression['type'], parts: Expression[] = []): Expression => ({
      type,
      word,
      at: start,
      parts,
      start,
      end: this.end,
    });
    if (UNARY.includes(word)) return made('unary', [this.operand()]);
    if (word === '{') return made('group', this.list('}'));
    if (word === '(' || this.accept('(')) return made('group', this.list(')'));
    if (this.word !== '[') return made('leaf');
    const indices: Expression[] = [];
    while (this.accept('[')) {
      const index = this.expression();
      if (!['+:', '-:', ':'].includes(this.word)) indices.push(index);
      else {
        this.at++;
        this.expression();
      }
      this.expect(']');
    }
    if (!this.accept('.')) return made('index', indices);
    this.at++;
    return made('index');
  }
}

/** The one module of a file. */
export const readModule = (text: string): Module => new Reader(text).module();
