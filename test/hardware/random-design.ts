/** Seeded small designs, with every operator and every kind of storage that a netlist takes. */
import { below, mix } from '../../src/core/random.js';

const BINARY = '+ - * & | ^ ~^ && || == != < <= > >= << >> <<< >>> + - ^ / %'.split(' ');
const UNARY = '~ - ! & | ^ ~& ~| ~^ +'.split(' ');

interface Signal {
  name: string;
  width: number;
}

/**
 * A module `name (clk, rst, a[31:0], y[63:0])`. Whatever steers a statement is known after reset, since Verilog takes
 * an x there for 0 and would so hide it.
 */
export function randomDesign(name: string, seed: number): string {
  let draws = 0;
  const under = (limit: number) => below(mix(seed, draws++), limit);
  const pick = <T>(choices: readonly T[]) => choices[under(choices.length)];
  const lines: string[] = [];
  const declare = (kind: string, prefix: string, width = 1 + under(12)): Signal => {
    const signal = { name: `${prefix}${lines.length}`, width };
    lines.push(`${kind} ${pick(['', '', 'signed'])} [${width - 1}:0] ${signal.name};`);
    return signal;
  };
  const slice = ({ name, width }: Signal) => {
    const low = under(width);
    return `${name}[${Math.min(width - 1, low + under(6))}:${low}]`;
  };
  /** With `defined`, no x can arise in it. */
  function expression(from: readonly Signal[], depth: number, defined: boolean): string {
    const next = () => expression(from, depth - 1, defined);
    const kind = depth === 0 ? under(3) : 3 + under(9);
    if (kind === 0) return under(3) ? pick(from).name : `${1 + under(8)}'${pick(['', 's'])}d${under(2)}`;
    if (kind <= 2) return kind === 1 ? slice(pick(from)) : `$signed(${slice(pick(from))})`;
    if (kind === 3) return `(${pick(UNARY)}(${next()}))`;
    if (kind === 4) return `(${next()} ? ${next()} : ${next()})`;
    if (kind === 5) return `{${next()}, ${next()}}`;
    if (kind === 6 && !defined)
      return `a[${expression(from, 0, true)} ${pick(['+:', '-:'])} ${1 + under(4)}]`;
    const operator = pick(BINARY);
    return '/%'.includes(operator)
      ? `(${next()} ${operator} $signed({${slice(pick(from))}, 1'b1}))`
      : `(${next()} ${operator} ${next()})`;
  }
  const value = (from: readonly Signal[], defined = true) => expression(from, 1 + under(3), defined);
  const bit = (from: readonly Signal[]) => `^(${expression(from, 1, true)})`;

  const inputs = [{ name: 'a', width: 32 }];
  const phases = under(2);
  const registers = Array.from({ length: 4 }, () => declare('reg', 'r'));
  const known = [...inputs, ...registers];
  for (let i = 0; i < 4; i++) {
    const [right, wire] = [value(known), declare('wire', 'w')];
    lines.push(`assign ${wire.name} = ${right};`);
    known.push(wire);
  }
  lines.push(`reg open_; always @* if (!clk) open_ = rst | ${bit(known)};`, 'wire gated = clk & open_;');
  lines.push(
    "reg [1:0] held; always @(posedge clk or posedge rst) if (rst) held <= 2'b11; else held <= held >> 1;",
  );
  const events = ['posedge clk', 'posedge clk or posedge rst', 'posedge clk or posedge held[0]'];
  if (phases) events.push('negedge clk', 'posedge gated', 'negedge clk or posedge rst');
  for (const { name, width } of registers) {
    const event = pick(events);
    const cases = [0, 1, 2, 4, 6].map((label) => `${label}: ${name} <= ${value(known)};`).join(' ');
    const body = under(2)
      ? `if (${bit(known)}) ${name} <= ${value(known)};`
      : `case (a[${2 + under(20)} -: 3]) ${cases} endcase`;
    lines.push(
      `always @(${event}) if (${event.includes('held') ? 'held[0]' : 'rst'}) ${name} <= ${width}'d${under(2 ** width)}; else ${body}`,
    );
  }

  const all = [...known];
  const [first, last] = [under(2), 2 + under(6)];
  lines.push(`reg [9:0] memory [${first}:${last}];`);
  // Yosys does not widen an expression to the part of a memory's word that it is assigned to, as Verilog does.
  lines.push(`wire [4:0] part = ${value(known)};`);
  const word = () => `memory[{1'b0, ${bit(known)}, ${slice(inputs[0])}} & 7]`;
  lines.push(`always @(${phases && under(2) ? 'negedge' : 'posedge'} clk) if (!rst) begin`);
  lines.push(
    `if (${bit(known)}) ${word()} <= ${value(known)};`,
    `if (${bit(known)}) ${word()}[6:2] <= part;`,
    'end',
  );
  const [read, unreset, latch] = [declare('wire', 'm', 10), declare('reg', 'u'), declare('reg', 'l')];
  lines.push(`assign ${read.name} = ${word()};`);
  all.push(read, unreset);
  lines.push(
    `always @(${pick(events.filter((event) => !event.includes(' or ')))}) if (!rst && ${bit(known)}) ${unreset.name} <= ${value([...known, read])};`,
  );
  lines.push(
    `always @* if (${phases ? pick(['clk', '!clk', 'clk & a[0]']) : 'a[1]'}) ${latch.name} = ${pick(registers).name};`,
  );
  const outputs = [read, unreset, latch, ...registers].map(({ name }) => name);
  for (let i = 0; i < 8; i++)
    lines.push(
      `assign y[${8 * i} +: 8] = ${i < 4 ? outputs.splice(under(outputs.length), 1)[0] : value(all, i < 7)};`,
    );
  return `module ${name} (input clk, input rst, input [31:0] a, output [63:0] y);\n${lines.join('\n')}\nendmodule\n`;
}
