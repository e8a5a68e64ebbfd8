/**
 * Repairs the Verilog that GHDL 2.0 writes. Most of these faults compile, and would be blamed on the router. Each
 * repair matches only the faulty form, so the output of a sound version passes unchanged.
 */
import { InputError } from '../base/errors.js';

/** The keywords of Verilog that are free names in VHDL. */
const KEYWORDS =
  /^(always|assign|automatic|buf|bufif[01]|case[xz]|cell|cmos|config|deassign|default|defparam|design|disable|edge|end\w+|event|force|forever|fork|genvar|highz[01]|ifnone|incdir|include|initial|input|instance|integer|join|large|liblist|localparam|medium|module|negedge|[npr]+mos|notif[01]|output|parameter|posedge|primitive|pull([01]|up|down)|real|realtime|reg|release|repeat|r?tran(if[01])?|scalared|signed|small|specify|specparam|strong[01]|supply[01]|table|task|time|tri([01]|and|or|reg)?|unsigned|uwire|vectored|wand|weak[01]|wire|wor)$/;

const constant = (bits: string): string => `${bits.length}'b${bits.toLowerCase().replace(/[^01z]/g, 'x')}`;

/** A value of GHDL's VHDL netlist, in Verilog. */
function valueOf(vhdl: string): string {
  const [, bits] = /^["'](.+)["']$/.exec(vhdl) ?? [];
  const [, high, bit] = /^\((\d+) downto 0 => '(.)'\)$/.exec(vhdl) ?? [];
  if (bits || bit) return constant(bits || bit.repeat(Number(high) + 1));
  if (!/^\w+$/.test(vhdl)) throw new InputError(`flitrig cannot read the value ${vhdl} that GHDL wrote`);
  return vhdl;
}

/** A `case` loses its `when others`, which the VHDL netlist of the same run still has. */
function withDefaults(verilog: string, netlist: string): string {
  const selections = netlist.matchAll(/^ {2}with \S+ select (\S+) <=\n[^;]*?^ {4}(.+) when others;/gm);
  const defaults = new Map(Array.from(selections, ([, net, value]) => [net, value]));
  return verilog.replace(/^ {6}\d+'b[01]+: (\S+) <= .*;\n(?= {4}endcase)/gm, (last, net: string) => {
    const value = defaults.get(net);
    if (value === undefined) throw new InputError(`GHDL wrote a case for ${net} that has no default`);
    return `${last}      default: ${net} <= ${valueOf(value)};\n`;
  });
}

/** Escapes the names that are keywords. A keyword proper starts its line, or follows the bracket that does. */
function withEscapes(module: string): string {
  const declared = module.matchAll(/^ +\(?(?:input|output|inout|wire|reg|localparam) +(?:\[\S+\] )?(\w+)/gm);
  const ports = module.matchAll(/^ {4}\.(\w+)\(/gm);
  const names = new Set(
    [...declared, ...ports].map((match) => match[1]).filter((name) => KEYWORDS.test(name)),
  );
  return module.replace(/(?<![\w$'/]|^ *\(?|@\(|or )[a-z]\w*|(?<=^ +)[a-z]\w*(?=(\[.*\])? <?= )/gm, (word) =>
    names.has(word) ? `\\${word} ` : word,
  );
}

/** Gives each statement the line of the VHDL that GHDL names in a comment before it. */
function withLines(module: string): string {
  let directive = '`line 1 "ghdl.v" 0\n';
  return module.replace(/^.*\n/gm, (line) => {
    const [, file, number] = /^ *\/\* (\S+):(\d+):\d+ +\*\/$/m.exec(line) ?? [];
    if (file) directive = `\`line ${number} "${file}" 0\n`;
    return file ? '' : directive + line;
  });
}

const SIGNED_OPERATORS: Readonly<Record<string, (a: string, b: string) => string>> = {
  sdiv: (a, b) => `${a} / ${b}`,
  srem: (a, b) => `${a} % ${b}`,
  smod: (a, b) => `${a} % ${b} != 0 && (${a} < 0) != (${b} < 0) ? ${a} % ${b} + ${b} : ${a} % ${b}`,
};

/** `netlist` is the same design as `--out=raw-vhdl` writes it. */
export function repairedVerilog(verilog: string, netlist: string): string {
  return withDefaults(verilog, netlist)
    .replace(/"([01XZ]+)"/g, (_, bits: string) => constant(bits))
    .replace(/(= \$signed\(\S+\)) >> /g, '$1 >>> ')
    .replace(/^ {2}(\S+) <= std_logic_vector\(abs (\S+)\);/gm, '  assign $1 = $2 < 0 ? -$2 : $2;')
    .replace(/^ {2}(\S+) <= (\S+) when (.+) else (\S+);/gm, '  assign $1 = $3 ? $2 : $4;')
    .replace(
      /= ([\w']+) [/%] ([\w']+); \/\/ (sdiv|srem|smod)$/gm,
      (_, a: string, b: string, name: string) =>
        `= ${SIGNED_OPERATORS[name](`$signed(${a})`, `$signed(${b})`)};`,
    )
    .replace(
      // A signal's initial value belongs to the register that drives it.
      /^ {2}always @\*\n {4}(\S+) = (\S+); \/\/ \(isignal\)\n {2}initial\n {4}\S+ <= (\S+);\n/gm,
      (_, signal: string, driver: string, value: string) =>
        `  always @*\n    ${signal} = ${driver};\n` +
        (/^n\d+_q$/.test(driver) && !verilog.includes(`initial\n    ${driver} `)
          ? `  initial\n    ${driver} = ${value};\n`
          : ''),
    )
    .replace(/^( {6}(?:\d+'b[01]+|default): \S+) <= /gm, '$1 = ')
    .split(/(?=^module )/m)
    .map((module) => withLines(withEscapes(module)))
    .join('');
}
