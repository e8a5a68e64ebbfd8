/** Parameters as ports, against the same design elaborated once for each node. */
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { wrappedChip } from '../../src/chips/registry.js';
import { mix } from '../../src/core/random.js';
import { netlistsOf } from '../../src/hdl/netlists.js';
import { withParameterPorts } from '../../src/hdl/parameter-ports.js';
import type { YosysModules } from '../../src/netlist/hierarchy.js';
import { Twin, type CompiledRouter } from '../../src/netlist/twin.js';
import { scratch } from '../support/files.js';

type Values = Record<string, (number | string)[]>;
const NODES = 4;
const VALUES = [0, 3, -3, 29];

/** Each router's outputs on random inputs after reset, as a line for each tick with a word for each 32 bits. */
function traces(netlists: readonly CompiledRouter[]): string[][] {
  return netlists.map((netlist) => {
    const twin = new Twin(netlist);
    return Array.from({ length: 40 }, (_, tick) => {
      // Small values often equal a parameter.
      twin.apply(Int32Array.of(mix(1, tick) >> (tick % 2 ? 29 : 0), Number(tick < 2)));
      const words = [...twin.outputs].map((word, i) => `${word & ~twin.unknown[i]}/${twin.unknown[i]}`);
      twin.pulse();
      return words.join(' ');
    }).slice(2);
  });
}

/** `source` holds the module `dut`, with the ports clk, a, rst and y. */
function design(source: string, values: Values, words = 1, file = 'dut.sv') {
  const path = scratch({ [file]: source });
  const pins = [
    { name: 'a', direction: 'in', width: 32 },
    { name: 'rst', direction: 'in', width: 1 },
    { name: 'y', direction: 'out', width: 32 * words },
  ];
  const chip = wrappedChip(
    { name: 'dut', top: 'dut', files: [file], clock: 'clk', pins, 'node-parameters': values },
    path(),
  );
  const routers = Array.from({ length: NODES }, (_, node) =>
    chip.router(Object.fromEntries(Object.entries(values).map(([name, list]) => [name, list[node]]))),
  );
  async function build(cache: string) {
    const messages: string[] = [];
    const netlists = await netlistsOf(routers, {
      cache: path(cache),
      onStatus: (text) => messages.push(text),
    });
    const [json] = readdirSync(path(`${cache}/rtl`));
    const { modules } = JSON.parse(readFileSync(path(`${cache}/rtl/${json}`), 'utf8')) as {
      modules: YosysModules;
    };
    const copies = (name: string) =>
      Object.keys(modules).filter((each) => each.split('\\').includes(name)).length;
    return {
      traces: traces(netlists),
      messages,
      copies,
      programs: new Set(netlists.map(({ program }) => program)).size,
    };
  }
  /** A router by itself keeps its parameters. */
  async function reference() {
    const each = routers.map((router) => netlistsOf([router], { cache: path('reference') }));
    return { traces: traces((await Promise.all(each)).flat()) };
  }
  return { path, build, reference };
}

async function expectConverted(...given: Parameters<typeof design>) {
  const { build, reference } = design(...given);
  const [ported, plain] = [await build('cache'), await reference()];
  expect([ported.copies('dut'), ported.programs]).toEqual([1, 1]);
  expect(ported.traces).toEqual(plain.traces);
  expect(new Set(plain.traces.map(String)).size).toBe(NODES);
  return ported;
}

const ports = (words: number) =>
  `input wire clk, input wire [31:0] a, input wire rst, output wire [${32 * words - 1}:0] y`;
const outputs = (expressions: readonly string[]) =>
  expressions.map((expression, i) => `assign y[${32 * i}+:32] = ${expression};`).join('\n');

/** Between them these show the width, the sign and the numbering of bits. */
const probes = (p: string) => [
  p,
  `{a, ${p}}`,
  `${p} + a`,
  `${p} >>> 1`,
  `{~${p}} >> 1`,
  `{${p} < 0, ${p} < $signed(a), ${p} == a, &${p}, ${p}[2]}`,
  `(${p} + 40'sd0) >> 20`,
  `a[0] ? ${p} : $signed(a[2:1])`,
  `$bits(${p})`,
];

describe('the router is elaborated once, and gives the same outputs', () => {
  test('with parameters of each type in the header', async () => {
    const types = [
      '',
      '[3:0]',
      'signed [3:0]',
      'integer',
      'int unsigned',
      'logic [5:2]',
      '[0:4]',
      'byte',
      '[39:0]',
      'signed',
    ];
    const values: Values = {
      ...Object.fromEntries(types.map((_, i) => [`P${i}`, VALUES])),
      INHERITS: VALUES,
      SIZED: ["6'd0", "6'h3f", "6'd33", "6'b101"],
      SIGNED: ["6'sd0", "6'sh3f", "6'sh21", "6'sb101"],
    };
    const header = `${types.map((type, i) => `parameter ${type} P${i} = 1'b0`).join(', ')},
      parameter [4:1] SAME = 2, INHERITS = 0, parameter SIZED = 0, parameter SIGNED = 0`;
    const all = Object.keys(values).flatMap(probes);
    await expectConverted(
      `module dut #(${header}) (${ports(all.length)});\n${outputs(all)}\nendmodule`,
      values,
      all.length,
    );
  });

  test('with parameters in the body, derived ones, and uses in processes', async () => {
    const all = [
      ...['X', 'Y', 'ID', 'NARROW', 'WIDE', 'MIXED', 'JOINED', 'CALLED', 'CHOSEN'].flatMap(probes),
      'EDGE',
      '{a, EDGE}',
      'q',
      'r',
      'X / 3',
      'ID % 5',
      'twice(Y)',
      'widened',
      'a << Y',
    ];
    const source = `\`define COLUMNS 4
      module dut (clk, a, rst, y);
        parameter X = 0;
        parameter signed [3:0] Y = 0;
        input clk, rst; input [31:0] a; output [${32 * all.length - 1}:0] y;
        function [7:0] twice(input [7:0] v); twice = 2 * v; endfunction
        parameter ID = Y * \`COLUMNS + X;
        localparam [2:0] NARROW = ID + 1;
        localparam [7:0] WIDE = Y[3:0] + 4'd15;
        localparam MIXED = Y + 3'd7, JOINED = {Y, X[1:0]}, EDGE = X == 0;
        localparam CALLED = twice(X), CHOSEN = EDGE ? 4'sd9 : 6'sd2;
        reg [31:0] q, r;
        wire [31:0] widened;
        pass pass (.i(Y), .o(widened));
        always @(posedge clk or posedge rst) if (rst) q <= ID; else if (EDGE) q <= a; else q <= q + Y;
        always @* case (a) 0: r = a[9] ? X : 1; 1: r = NARROW; default: r = Y; endcase
        ${outputs(all)}
      endmodule
      module pass (input [31:0] i, output [31:0] o); assign o = i; endmodule`;
    await expectConverted(source, { X: VALUES, Y: [7, -8, 1, 15] }, all.length, 'dut.v');
  });

  test('with parameters passed down by name', async () => {
    const given = ['X', 'Y', "Y + 4'd15", '$signed(Y)', 'X * 2 - p', '5'];
    const all = ['U', 'R', 'S'].flatMap(probes);
    const [width, words] = [32 * all.length, given.length * all.length];
    const source = `module dut #(parameter X = 0, parameter [3:0] Y = 0) (${ports(words)});
        for (genvar p = 1; p < 2; p++) begin : scope
          ${given.map((value, i) => `middle #(.X(${value}), .W(${width})) m${i} (.a, .y(y[${width * i}+:${width}]));`).join('\n')}
        end
      endmodule : dut
      module middle #(parameter W = 1, X = 0) (input wire [31:0] a, output wire [W-1:0] y);
        leaf #(.U(X), .R(X), .S(X + 1'sb1)) leaf (.a(a), .y(y));
      endmodule
      module leaf #(parameter U = 0, parameter [7:0] R = 0, parameter signed [5:0] S = 0)
        (input wire [31:0] a, output wire [${width - 1}:0] y);
        ${outputs(all)}
      endmodule`;
    const { copies } = await expectConverted(source, { X: VALUES, Y: [7, 8, 1, 15] }, words);
    expect(copies('leaf')).toBeLessThanOrEqual(given.length);
  });
});

const SUB = 'module sub #(parameter P = 1) (output wire [31:0] o); assign o = P; endmodule';
const dut = (body: string, type = '') =>
  `module dut #(parameter ${type} X = 0) (${ports(1)});\n${body}\nendmodule\n${SUB}\n`;

describe('the router is elaborated for each node, and is right', () => {
  test.each([
    ['a generate condition', dut('if (X == 3) assign y = 1; else assign y = 2;'), [2, 1, 2, 2]],
    [
      'a name that is declared again',
      dut('function [3:0] f(input [3:0] X); f = X; endfunction assign y = f(1) + X;'),
      [1, 4, -2, 30],
    ],
    ['a parameter wider than the port', dut('assign y = X >> 48;', '[79:0]'), [0, 0, -1, 0]],
    ['an operator that has no gates', dut('assign y = 3 ** X[1:0];'), [1, 27, 3, 3]],
    ['a driven selection', dut("assign y[X & 0] = 1'b1, y[31:1] = X;"), [1, 7, -5, 59]],
  ])('with %s', async (_, source, expected) => {
    const { traces, copies } = await design(source, { X: VALUES }).build('cache');
    expect([copies('dut'), traces.map((trace) => trace[0])]).toEqual([NODES, expected.map((y) => `${y}/0`)]);
  });

  test('and a warm cache does not try again', async () => {
    const { path, build } = design(dut('if (X == 3) assign y = a; else assign y = ~a;'), { X: VALUES });
    const cold = await build('cache');
    expect(cold.messages).toEqual([expect.stringContaining('making a netlist')]);
    // Under another name, the cache is new to this process's memory of results.
    renameSync(path('cache'), path('moved'));
    expect(await build('moved')).toMatchObject({ traces: cold.traces, messages: [] });
  });
});

describe('the respelling', () => {
  const respelt = (source: string, values = ['1', '2']) => {
    const nodes = values.map(
      (value, i) => `module flitrig_router_${i} (); dut #(.X(${value})) router (.a(0)); endmodule`,
    );
    return withParameterPorts({ 'dut.sv': source, 'nodes.v': nodes.join('\n') }, 'dut')?.['dut.sv'];
  };

  test('keeps the numbers of lines', () => {
    const source = dut(
      'localparam L = X // one\n + 1;\nsub #(.P(L\n+ X)) s (.o(y));\ninitial $display(1);\nwire w = X;',
    );
    const lineOf = (text = '') => text.split('wire w =')[0].split('\n').length;
    expect(lineOf(respelt(source))).toBe(lineOf(source));
  });

  test.each([
    ['a width', dut('wire [X:0] w;')],
    ['an initial block', dut('reg r; initial if (a) r = 0; else begin r = X; end')],
    ['a pattern', dut('always @* casez (a) X: r = 1; endcase')],
    ['an x', dut("localparam U = 2'bxx, L = {X, U};")],
    ['a literal of no width', dut("localparam L = X ? '1 : '0;")],
    ['a divisor', dut('assign y = 8 / (X - 1);')],
    ['a cast in a constant', dut("localparam L = 6'(2) >> X;")],
    ['a recursion', dut('function f(input v); f = v && f(v - 1); endfunction assign y = f(X);')],
    [
      'an operator in an argument',
      dut('function [39:0] f(input [39:0] v); f = v; endfunction assign y = f(X << 31) >> 8;'),
    ],
    ['the subject of a case', dut('always @* case (X) 0: r = 1; endcase')],
    ['a label of a case', dut('always @* case (a) 0: begin r = 0; end 1, X: r = 1; endcase')],
    ['a string', dut('localparam L = X ? "a" : "bc";')],
    ['a real number', dut('localparam H = 0.5; assign y = X * H;')],
    ['a named type', dut('assign y = X;', 'place_t')],
    ['two dimensions', dut('assign y = X[1];', 'logic [1:0][3:0]')],
    ['a defparam', dut('sub s (.o(y)); defparam s.P = X;')],
    ['a macro', `\`define OWN X\n${dut('assign y = `OWN;')}`],
    ['an included file', dut('`include "body.vh"')],
    ['a hierarchical name', dut('assign y = dut.X;')],
    ['ports that connect by their names', dut('other o (.*);')],
    ['a parameter of an inner scope', dut('if (1) begin localparam L = X; end')],
    ['an override by position', dut('sub #(X) s (.o(y));')],
    ['ports by position', dut('sub #(.P(X)) s (y);')],
    ['a second instance with the default', dut('sub #(.P(X)) s (.o(y)); sub t (.o());')],
  ])('is refused for %s', (_, source) => expect(respelt(source)).toBeUndefined());

  test.each([
    ['1', '1'],
    ['1', "4'd2"],
    ["4'd1", "5'd2"],
    ["4'd1", "4'sd2"],
    ['"a"', '"b"'],
  ])('is refused for the values %s and %s', (...values) => {
    expect(respelt(dut('assign y = X;'))).toBeDefined();
    expect(respelt(dut('assign y = X;'), values)).toBeUndefined();
  });
});
