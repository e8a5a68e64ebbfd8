import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runYosys } from '../../src/hdl/simulators.js';
import { sourcePlace } from '../../src/hdl/source-place.js';
import { yosysReads } from '../../src/hdl/tools.js';
import { routerSources } from '../../src/hdl/verilog.js';
import { BOARD_SIMULATORS, BYTES, outcome, project, SIMULATORS } from './language-project.js';

/** The exit code and the messages, less the one about the netlist, which depends on the cache. */
const readings = ({ code, stderr }: { code: number; stderr: string }) => [
  code,
  ...stderr.split('\n').filter((line) => line && !line.includes('making a netlist')),
];

describe("a design's own checks", () => {
  /** Verilog-2005 but for its system tasks: `bit` is a keyword of SystemVerilog. */
  const CHECKED = {
    'top.v': `\`define NEVER(c) if (c) $error("never: a is %0d", a);
module top #(parameter W = 8) (input clk, input [7:0] a, output reg [7:0] y);
  wire bit = a[0];
  integer sum;
  initial if (W == 1) $error("W is %0d", W);
  initial begin
    if (W == 2) begin $display("two is too few"); $finish; end
    if (W == 3) $fatal(1, "three"); else $info("fine");
  end
  generate if (W == 4) $error("four"); else $warning("not four"); endgenerate
  initial begin sum = W + 1; if (sum == 6) $fatal; end
  initial begin #1000 $finish; end
  function odd(input [7:0] n); odd = n[0]; endfunction
  initial if (odd(W) && W > 6) $error("odd");
  always @(posedge clk) begin
    y <= a + bit;
    \`NEVER(a == 7)
    if (a == 9) $finish;
  end
endmodule
`,
  };

  test.each(BOARD_SIMULATORS)(
    'that are quiet let it run on %s, and those of a running design print',
    async (simulator) => {
      const { wrap, replay } = project(CHECKED);
      expect(outcome(await wrap('top.v'))).toBe('passed');
      const result = await replay(simulator, [[7], [9, 8], [4, 10], [0, 4]]);
      expect(outcome(result)).toBe('passed');
      expect(result.stderr).toMatch(/top\.v:1: \$error: never: a is 7/);
    },
  );

  test.each([
    [1, 'top.v:5: the design refuses to elaborate: "W is %0d", W'],
    [2, 'top.v:7: the design refuses to elaborate: two is too few'],
    [3, 'top.v:8: the design refuses to elaborate: three'],
    [4, 'top.v:10: the design refuses to elaborate: four'],
  ])('stop wrap when W is %d', async (width, message) => {
    const { code, stderr } = await project(CHECKED).wrap('top.v', '-P', `W=${width}`);
    expect([code, stderr.split('\n').at(-2)]).toEqual([2, `flitrig: ${message}`]);
  });

  test('stop a board whose chip.yaml was edited, or whose check needs a variable', async () => {
    const { path, wrap, replay, description } = project(CHECKED);
    await wrap('top.v');
    const withWidth = (W: number) =>
      writeFileSync(path('chip/chip.yaml'), JSON.stringify({ ...description(), parameters: { W } }));
    for (const simulator of SIMULATORS) {
      withWidth(1);
      expect(outcome(await replay(simulator, [[0, 0]]))).toMatch(/^exit 2[^]*top\.v:5: .*elaborate: .*W is/);
    }
    withWidth(5);
    for (const simulator of BOARD_SIMULATORS)
      expect(outcome(await replay(simulator, [[0, 0]]))).toMatch(/^exit 2[^]*top\.v:11: .*refuses to start/);
  });

  test('may be assertions', async () => {
    const { wrap } = project({
      'top.sv': `module top #(parameter W = 8) (input clk, input [7:0] a, output logic [7:0] y);
  initial begin
    wide: assert (W > 1) else $error("narrow");
    assert (W != 2);
  end
  always_ff @(posedge clk) begin y <= a; assert (a != 0) else $fatal(1, "zero"); end
endmodule
`,
    });
    expect(readings(await wrap('top.sv'))).toEqual([0, 'flitrig: reading 1 file with Yosys']);
    expect(outcome(await wrap('top.sv', '-P', 'W=1'))).toMatch(/^exit 2[^]*top\.sv:3: .*elaborate: narrow/);
    expect(outcome(await wrap('top.sv', '-P', 'W=2'))).toMatch(/^exit 2[^]*top\.sv:4: .*elaborate/);
  });
});

describe('tables', () => {
  const TABLES = {
    'rtl/top.v': `module top #(parameter FILE = "", parameter DIR = "../more") (input clk, input [7:0] a, output [7:0] y);
  reg [7:0] own[0:1];
  initial $readmemb("t.mem", own);
  wire [7:0] p, m, c, o;
  rom #(FILE) by_parameter (a[0], p);
  rom #(\`TABLE) by_macro (a[0], m);
  rom #({DIR, "/node", "1", ".hex"}) composed (a[0], c);
  other namesake (a[0], o);
  assign y = a[3:1] == 0 ? own[a[0]] : a[3:1] == 1 ? p : a[3:1] == 2 ? m : a[3:1] == 3 ? c : o;
endmodule
module rom #(parameter F = "absent.hex") (input i, output [7:0] q);
  reg [7:0] words[0:1];
  initial $readmemh(F, words);
  assign q = words[i];
endmodule
`,
    'lib/other.v':
      'module other (input i, output [7:0] q); reg [7:0] w[0:1]; initial $readmemh("t.mem", w); assign q = w[i]; endmodule\n',
    'rtl/t.mem': '1\r\n10\r\n',
    'my data/p.hex': '\ufeff03 04\n',
    'm.hex': '05 06\n',
    'more/node1.hex': '07 08\n',
    'lib/t.mem': '09 0a\n',
  };
  const ARGS = ['rtl/top.v', '-I', 'lib', '-P', 'FILE=my data/p.hex', '-D', 'TABLE="../m.hex"'];
  const COUNTING = Array.from({ length: 10 }, (_, a) => [a, a + 1] as const);

  test.each(SIMULATORS)('travel with the design to %s, which sees an edit and a loss', async (simulator) => {
    const { path, wrap, replay } = project(TABLES);
    expect(outcome(await wrap(...ARGS))).toBe('passed');
    expect(outcome(await replay(simulator, COUNTING))).toBe('passed');
    writeFileSync(path('my data/p.hex'), '03 ff\n');
    expect(outcome(await replay(simulator, COUNTING))).toMatch(/^exit 1[^]*cycle 3.*pin y/);
    rmSync(path('my data/p.hex'));
    expect(outcome(await replay(simulator, COUNTING))).toMatch(
      /^exit 2[^]*cannot find the table "my data\/p.hex"/,
    );
    expect(outcome(await wrap(...ARGS))).toMatch(/^exit 2[^]*rtl\/top\.v:13: cannot find the table/);
  });
});

test('modules come from folders and lists in one run of Yosys, and dead branches need none', async () => {
  const stage = (name: string, body: string) =>
    `module ${name} (input [7:0] a, output [7:0] y); ${body} endmodule\n`;
  const { wrap, description } = project({
    'ip/all.f':
      '+incdir+inc +define+STEP=3\n-y lib +libext+.vlg\n-v cells.v\n-v unused.v\ntop.v // the top\n',
    'ip/inc/step.vh': '`define NEXT(a) (a + `STEP)\n',
    'ip/top.v': `\`include "step.vh"
module top (input clk, input [7:0] a, output [7:0] y);
  one first (a, y);
\`ifdef TESTING
  watcher w ();
\`endif
endmodule
`,
    'ip/lib/one.v': stage('one', 'two u (a, y);'),
    'ip/lib/two.vlg': stage('two', 'three u (a, y);'),
    'ip/lib/watcher.v': 'module watcher; not Verilog',
    'ip/cells.v': stage('three', 'assign y = `NEXT(a);'),
    'ip/unused.v': 'module unused; not Verilog',
  });
  expect(readings(await wrap('-f', 'ip/all.f'))).toEqual([0, 'flitrig: reading 4 files with Yosys']);
  expect(description()).toMatchObject({
    files: ['../ip/top.v', '../ip/lib/one.v', '../ip/lib/two.vlg', '../ip/cells.v'],
    includes: ['../ip/inc'],
    defines: { STEP: 3 },
  });
});

describe('ports', () => {
  /** Bits 1:0 of the pin `a` are a[0][1], bits 3:2 are a[0][2], and so on. Bits 3:0 of `y` are y[2]. */
  const ARRAYS = `module top #(parameter N = 2) (
  input wire clk,
\`ifdef SPARE
  input [3:0] spare [N],
\`endif
  input wire [1:0] a [N-1:0][1:2],
  output reg [3:0] y [2:3]
);
  always @* begin y[2] = {a[0][1], a[1][2]}; y[3] = {a[0][2], a[1][1]}; end
endmodule
`;
  const pair = (a: number, index: number) => (a >> (2 * index)) & 3;
  const shuffled = (a: number) => (pair(a, 1) << 6) | (pair(a, 2) << 4) | (pair(a, 0) << 2) | pair(a, 3);
  const OLD_STYLE = `module top (clk, a, y);
  input clk;
  input [0:3] a [0:1];
  output [0:7] y;
  assign y[0:3] = a[0], y[4:6] = 0, y[7] = a[1][0];
endmodule
`;

  test.each(SIMULATORS)('that are arrays or count upwards have one order on %s', async (simulator) => {
    for (const [text, expected] of [
      [ARRAYS, shuffled],
      [OLD_STYLE, (a: number) => ((a & 15) << 4) | (a >> 7)],
    ] as const) {
      const { wrap, replay, description } = project({ 'top.v': text });
      expect((await wrap('top.v')).stderr).toContain('lowest index in the lowest bits');
      expect(description().pins).toMatchObject([
        { name: 'a', width: 8 },
        { name: 'y', width: 8 },
      ]);
      expect(
        outcome(
          await replay(
            simulator,
            BYTES.map((a) => [a, expected(a)]),
          ),
        ),
      ).toBe('passed');
    }
  });
});

describe('a false combinational loop', () => {
  /**
   * `ask` seems to depend on `any` and `all`, and Verilator cuts the loop there. The block of `all` also reads a pin,
   * so it runs in the region that would use up the change for which the block of `any` waits.
   */
  const LOOP = `module top (input clk, input [7:0] a, output logic [7:0] y);
  logic [1:0] ask;
  logic busy, any, all;
  always_comb begin
    {ask, y} = 0;
    busy = a[2];
    if (busy) begin
      ask = a[1:0];
      y[1:0] = {all, any};
    end
  end
  always_comb begin
    any = 0;
    for (int i = 0; i < 2; i++) if (ask[i]) begin any = 1; break; end
  end
  always_comb begin
    all = a[3];
    for (int i = 0; i < 2; i++) if (!ask[i]) begin all = 0; break; end
  end
endmodule
`;

  test('is simulated faithfully, with its warning, also from the cache', async () => {
    const { wrap, replay } = project({ 'top.sv': LOOP });
    await wrap('top.sv');
    const rows = BYTES.map((a) => [a, (a & 4 && a & 3 ? 1 : 0) + ((a & 15) === 15 ? 2 : 0)] as const);
    const results = [await replay('verilator', rows), await replay('verilator', rows)];
    expect(results.map(outcome)).toEqual(['passed', 'passed']);
    expect(results[1].stderr).toMatch(/^flitrig: verilator warns: \S*top\.sv:\d+: UNOPTFLAT/);
  });
});

test.each(BOARD_SIMULATORS)('%s warns of a latch and of two drivers', async (simulator) => {
  const { wrap, replay } = project({
    'top.v': `module top (input clk, input [7:0] a, output [7:0] y);
  reg [3:0] held, twice;
  always @* if (a[0]) held = a[3:0];
  always @(posedge clk) twice <= a[3:0];
  always @(posedge a[1]) twice <= a[7:4];
  assign y = {twice, held};
endmodule
`,
  });
  await wrap('top.v');
  const { stderr } = await replay(simulator, [[1, 1]]);
  expect(stderr).toMatch(/warns: \S*top\.v:3: LATCH/);
  expect(stderr).toMatch(/warns: .*MULTIDRIVEN/);
});

test('sourcePlace finds lines before, inside and after an included file', async () => {
  const { path, wrap, design } = project({
    'inc/my part.vh': '// One.\n`ifdef DEAD\n`include "empty.vh"\n`endif\nwire [7:0] inner = a - 1;\n',
    'inc/empty.vh': '\n\n\n',
    'top.v': `module top (input clk, input [7:0] a, output [7:0] y);
  wire [7:0] first = a * a;
  \`include "my part.vh"
  assign y = first + inner;
endmodule
`,
  });
  await wrap('top.v', '-I', 'inc');
  const sources = routerSources(design());
  const script = [...yosysReads(sources), 'hierarchy -check -top flitrig_router', 'proc', 'write_json x'];
  await runYosys(sources, script, { folder: path('build') });
  const { modules } = JSON.parse(readFileSync(path('build/x'), 'utf8'));
  const placeOf = (module: string, type: string) => {
    const cells = Object.values<{ type: string; attributes: { src: string } }>(modules[module].cells);
    return sourcePlace(design().hdl(), cells.find((cell) => cell.type === type)!.attributes.src);
  };
  expect(['$mul', '$sub', '$add'].map((type) => placeOf('top', type))).toEqual([
    { file: path('top.v'), line: 2 },
    { file: path('inc/my part.vh'), line: 5 },
    { file: path('top.v'), line: 4 },
  ]);
  expect(placeOf('flitrig_router', 'top')).toBeUndefined();
});
