import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { RouterDesign } from '../../src/core/chip.js';
import { runYosys } from '../../src/hdl/simulators.js';
import { sourcePlace } from '../../src/hdl/source-place.js';
import { yosysReads } from '../../src/hdl/tools.js';
import { routerSources } from '../../src/hdl/verilog.js';
import { BYTES, outcome, project, SIMULATORS } from './language-project.js';

/** Reads a design with two values of K under one top. Gives the place of each subtraction. */
async function subtractions(design: RouterDesign, folder: string) {
  const hdl = design.hdl();
  const sources: Record<string, string> = {};
  for (const K of [1, 2]) {
    const { 'flitrig_router.v': own, ...shared } = routerSources({
      ...design,
      hdl: () => ({ ...hdl, parameters: { K } }),
    });
    if (K > 1) expect(sources).toMatchObject(shared);
    Object.assign(sources, shared, { [`flitrig_router_${K}.v`]: own.replace('flitrig_router', `$&_${K}`) });
  }
  sources['both.v'] = `module both (input c, input [7:0] i, output [7:0] o1, o2);
  flitrig_router_1 one (c, i, o1); flitrig_router_2 two (c, i, o2);\nendmodule\n`;
  await runYosys(sources, [...yosysReads(sources), 'hierarchy -check -top both', 'proc', 'write_json x'], {
    folder,
  });
  type Module = { cells: Record<string, { type: string; attributes: { src: string } }> };
  return Object.values<Module>(JSON.parse(readFileSync(`${folder}/x`, 'utf8')).modules)
    .flatMap(({ cells }) => Object.values(cells).filter(({ type }) => type === '$sub'))
    .map(({ attributes }) => sourcePlace(hdl, attributes.src));
}

describe('SystemVerilog that Yosys cannot read', () => {
  const FILES = {
    'lib/kinds.sv':
      'package kinds;\n  typedef struct packed { logic [1:0] high, low; } pair_t;\nendpackage\n',
    'lib/link.sv': 'interface link; logic [3:0] data; modport from (input data); endinterface\n',
    'lib/lowest.sv': `module lowest (link.from l, output [3:0] index);
  always_comb begin
    index = 15;
    for (int i = 0; i < 4; i++) if (l.data[i]) begin index = 4'(i); break; end
  end
endmodule
`,
    'top.sv': `module top import kinds::*; #(parameter int K = 1) (input clk, input pair_t a [2], output logic [3:0] y [2]);
  logic [3:0] table_ [4];
  link l ();
  assign l.data = {<<{a[0]}};
  lowest u (.l, .index(y[0]));
  initial $readmemh("t.hex", table_);
  assign y[1] = table_[a[1].high] - 4'(K);
  if (K > 5) $error("K is %0d", K);
  assert property (@(posedge clk) a[0] != 1) else $error("one");
endmodule
`,
    't.hex': '3 5 9 c\n',
  };
  const expected = (a: number) =>
    (([3, 5, 9, 12][a >> 6] - 1) << 4) | (a & 15 ? Math.clz32(a & 15) - 28 : 15);

  function withSlang() {
    const FLITRIG_SLANG = process.env.FLITRIG_TEST_SLANG;
    if (!FLITRIG_SLANG) throw new Error('FLITRIG_TEST_SLANG must name a Yosys with slang, as in .ci/run');
    return { FLITRIG_SLANG };
  }

  test('goes through slang, to both simulators, a netlist and a bitstream', async () => {
    const { path, run, wrap, replay, design } = project(FILES, withSlang());
    expect(outcome(await wrap('top.sv', '-I', 'lib', '-P', 'K=6'))).toMatch(
      /top\.sv:8: .*elaborate: "K is %0d", K/,
    );
    const { code, stderr } = await wrap('top.sv', '-I', 'lib');
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('Verilator')]);
    for (const simulator of SIMULATORS)
      expect(
        outcome(
          await replay(
            simulator,
            BYTES.map((a) => [a, expected(a)]),
          ),
        ),
      ).toBe('passed');

    vi.stubEnv('FLITRIG_SLANG', withSlang().FLITRIG_SLANG);
    onTestFinished(() => void vi.unstubAllEnvs());
    const place = { file: path('top.sv'), line: 7 };
    expect(await subtractions(design(), path('build'))).toEqual([place, place]);
    expect(outcome(await run(['bitstream', '--chip', 'chip/chip.yaml', '--out', 'top.bin']))).toBe('passed');
  });

  test('says what to install, and Verilator then judges its checks', async () => {
    const { wrap } = project(FILES);
    expect((await wrap('top.sv', '-I', 'lib')).stderr).toMatch(
      /only Verilator reads.*npm install.*FLITRIG_SLANG/,
    );
    expect(outcome(await wrap('top.sv', '-I', 'lib', '-P', 'K=6'))).toMatch(/top\.sv:8: .*elaborate: K is 6/);
    expect(outcome(await project(FILES, { FLITRIG_SLANG: 'lib' }).wrap('top.sv', '-I', 'lib'))).toBe(
      'passed',
    );
  });
});

describe('VHDL', () => {
  const HEAD = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';
  /** Each choice of the case is something that GHDL 2.0 writes wrongly as Verilog. */
  const FILES = {
    'top.vhd': `${HEAD}
entity Top is
  generic (K : natural := 1);
  port (clk : in std_logic; a : in std_logic_vector(7 downto 0); y : out std_logic_vector(0 to 7));
end;
architecture rtl of top is
  signal count : unsigned(7 downto 0) := x"30";
  signal reg : signed(7 downto 0);
  signal wide : std_logic_vector(39 downto 0);
begin
  assert K < 5 report "K is too large" severity failure;
  u : entity work.swap port map (input => a, signed(output) => reg);
  wide <= x"123456789a" when a(7) = '1' else x"fedcba9876";
  count <= count - K when rising_edge(clk);
  process (all) begin
    case a(2 downto 0) is
      when "000" => y <= std_logic_vector(shift_right(reg, 2));
      when "001" => y <= std_logic_vector(abs reg);
      when "010" => y <= std_logic_vector(reg / 3);
      when "011" => y <= std_logic_vector(reg mod 5);
      when "100" => y <= std_logic_vector(reg rem 5);
      when "101" => y <= wide(39 downto 32);
      when "110" => y <= std_logic_vector(maximum(reg, to_signed(-3, 8)));
      when others => y <= std_logic_vector(count);
    end case;
  end process;
end;
`,
    'swap.vhdl': `${HEAD}
entity swap is port (input : in std_logic_vector(7 downto 0); output : out std_logic_vector(7 downto 0)); end;
architecture rtl of swap is begin output <= input(3 downto 0) & input(7 downto 4); end;
`,
    'bench.vhd': `${HEAD} use std.textio.all;
entity bench is end;
architecture run of bench is
  signal clk : std_logic := '0';
  signal a, y : std_logic_vector(7 downto 0) := x"00";
begin
  u : entity work.top port map (clk, a, y);
  process begin
    for i in 0 to 255 loop
      a <= std_logic_vector(to_unsigned((i * 77 + 5) mod 256, 8));
      wait for 1 ns; write(output, "y=" & to_hstring(y) & LF); clk <= '1'; wait for 1 ns; clk <= '0';
    end loop;
    wait;
  end process;
end;
`,
  };

  test("runs on both simulators as it does in GHDL's own, and keeps its lines", async () => {
    const { path, wrap, replay, design } = project(FILES);
    const simulated = execFileSync('ghdl', ['-c', '--std=08', ...Object.keys(FILES), '-r', 'bench'], {
      cwd: path(),
      encoding: 'utf8',
    });
    const rows = Array.from(
      simulated.matchAll(/^y=(..)/gm),
      ([, y], i) => [BYTES[i], parseInt(y, 16)] as const,
    );
    expect(rows).toHaveLength(256);
    expect(outcome(await wrap('top.vhd', 'swap.vhdl'))).toBe('passed');
    for (const simulator of SIMULATORS) expect(outcome(await replay(simulator, rows))).toBe('passed');
    const place = { file: path('top.vhd'), line: 14 };
    expect(await subtractions(design(), path('build'))).toEqual([place, place]);

    await wrap('top.vhd', 'swap.vhdl', '-P', 'K=2');
    expect(outcome(await replay('verilator', rows))).toMatch(/^exit 1/);
  });

  test('names a failed assertion, a mixed design and a missing GHDL', async () => {
    const { wrap } = project({ ...FILES, 'more.v': '' });
    expect(outcome(await wrap('top.vhd', 'swap.vhdl', '-P', 'K=5'))).toMatch(
      /^exit 2[^]* top\.vhd:11.*K is too large/,
    );
    expect(outcome(await wrap('top.vhd', 'more.v'))).toMatch(/^exit 2[^]*all VHDL or all Verilog/);
    expect(outcome(await project(FILES, { PATH: '' }).wrap('top.vhd'))).toMatch(
      /^exit 2[^]*apt install ghdl/,
    );
  });
});
