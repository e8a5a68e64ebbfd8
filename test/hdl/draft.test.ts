import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { draftChannels, type Draft, type DraftPin } from '../../src/hdl/draft/draft.js';

/** `<a:8 >b` is an input of 8 bits and an output of one. The text is repeated with each label in place of `*`. */
function pins(text: string, labels = '*'): DraftPin[] {
  return labels.split(' ').flatMap((label) =>
    text.split(/\s+/).map((pin): DraftPin => {
      const [name, width = '1'] = pin.slice(1).replace('*', label).split(':');
      return { name, direction: pin[0] === '<' ? 'in' : 'out', width: Number(width) };
    }),
  );
}
const draft = (...lists: DraftPin[][]): Draft => draftChannels(lists.flat());
const entries = (...lists: DraftPin[][]) => draft(...lists).channels.map(({ entry }) => entry);
const ports = (...lists: DraftPin[][]) => entries(...lists).map(({ port }) => port);
const guesses = (...lists: DraftPin[][]) => draft(...lists).channels[0].guesses.join(' ');
const BOTH_WAYS = '<*_data_i:8 <*_valid_i >*_ready_o >*_data_o:8 >*_valid_o <*_ready_i';

describe('ports', () => {
  it('drafts a compass router with VCs in two lines', () => {
    const router = pins(
      '<*_rx_flit:20 <*_rx_vld:2 >*_rx_rdy:2 >*_tx_flit:20 >*_tx_vld:2 <*_tx_rdy:2',
      'north east south west core',
    );
    const sides = { 'y+': 'north', 'x+': 'east', 'y-': 'south', 'x-': 'west' };
    const both = { protocol: 'valid-ready', vcs: 2 };
    expect(entries(router)).toEqual([
      {
        ...both,
        port: { ...sides, inject: 'core' },
        direction: 'in',
        data: '*_rx_flit',
        valid: '*_rx_vld',
        ready: '*_rx_rdy',
      },
      {
        ...both,
        port: { ...sides, eject: 'core' },
        direction: 'out',
        data: '*_tx_flit',
        valid: '*_tx_vld',
        ready: '*_tx_rdy',
      },
    ]);
    expect(draft(router).fields).toBeUndefined();
  });

  it.each([
    ['n e s w l', { 'y+': 'n', 'x+': 'e', 'y-': 's', 'x-': 'w', inject: 'l' }],
    ['xp xm y_plus y_minus ni', { 'x+': 'xp', 'x-': 'xm', 'y+': 'y_plus', 'y-': 'y_minus', inject: 'ni' }],
    ['up down left right', { 'y+': 'up', 'y-': 'down', 'x-': 'left', 'x+': 'right' }],
    ['north east up down', { 'y+': 'north', 'x+': 'east', 'z+': 'up', 'z-': 'down' }],
    ['up down', { up: 'up', down: 'down' }],
    ['noc_east noc_west', { 'x+': 'east', 'x-': 'west' }],
    ['p0 p1 p2', { in0: '0', in1: '1', in2: '2' }],
    ['p0 p1 p2 p3 p4', { 'x+': '0', 'x-': '1', 'y+': '2', 'y-': '3', inject: '4' }],
  ])('names the sides %s', (labels, inputs) => {
    expect(ports(pins(BOTH_WAYS, labels))[0]).toEqual(inputs);
  });

  it('reads camelCase, and takes the direction from the valid pin', () => {
    expect(entries(pins('<dataOut*:8 <validOut* >stallIn*', 'East West'))).toEqual([
      {
        port: { 'x+': 'East', 'x-': 'West' },
        direction: 'in',
        protocol: 'valid-ready',
        data: 'dataOut*',
        valid: 'validOut*',
        ready: '!stallIn*',
      },
    ]);
  });

  it('follows one-way links, and lends the exit the data of the link along y', () => {
    const torus = [
      pins('<*_v <*_x:2 <*_y:3 <*_payload:8', 'n_rx w_rx i'),
      pins('>*_v >*_x:2 >*_y:3 >*_payload:8', 'e_tx s_tx'),
      pins('>i_ack >o_v >idle'),
    ];
    expect(entries(...torus)).toMatchObject([
      { port: { 'y-': 'n', 'x-': 'w' }, direction: 'in', protocol: 'valid' },
      { port: 'inject', protocol: 'valid-ready', data: ['i_y', 'i_x', 'i_payload'], ready: 'i_ack' },
      { port: { 'x+': 'e', 'y+': 's' }, direction: 'out', protocol: 'valid' },
      { port: 'eject', protocol: 'valid', valid: 'o_v', data: ['s_tx_y', 's_tx_x', 's_tx_payload'] },
    ]);
    expect(draft(...torus).fields).toEqual({ data: [7, 0], x: [9, 8], y: [12, 10] });
    expect(draft(...torus).ties).toEqual({});
  });

  it('lets numbered outputs share data that belongs to none of them', () => {
    expect(entries(pins('>out_data:8 >out0_valid >out1_valid'))).toMatchObject([
      { port: 'out0', data: 'out_data' },
      { port: 'out1', data: 'out_data' },
    ]);
  });

  const packed = (data: number, valid: number): DraftPin[] =>
    pins(
      `<data_i:${data} <valid_i:${valid} >ready_o:${valid} >data_o:${data} >valid_o:${valid} <ready_i:${valid}`,
    );

  it('cuts packed buses into ports', () => {
    expect(ports(packed(24, 3))).toEqual([
      ['in0', 'in1', 'in2'],
      ['out0', 'out1', 'out2'],
    ]);
    expect(ports(packed(45, 5))[1]).toEqual(['x+', 'x-', 'y+', 'y-', 'eject']);
    expect(guesses(packed(45, 5))).toContain('The order of the ports is a guess');
    expect(entries(packed(45, 10))[0]).toMatchObject({ port: ['x+', 'x-', 'y+', 'y-', 'inject'], vcs: 2 });
    expect(ports(packed(32, 4), pins(BOTH_WAYS, 'pe')).slice(0, 2)).toEqual([
      ['x+', 'x-', 'y+', 'y-'],
      'inject',
    ]);
  });
});

describe('flow control', () => {
  it.each([
    ['<in_valid >in_yummy', { protocol: 'credit', valid: 'in_valid', credit: 'in_yummy', credits: 1 }],
    ['<send_in >credit_out', { protocol: 'credit', valid: 'send_in', credit: 'credit_out', credits: 1 }],
    ['<in_req >in_ack', { protocol: 'four-phase', req: 'in_req', ack: 'in_ack' }],
    ['<in_req >in_gnt', { protocol: 'valid-ready', valid: 'in_req', ready: 'in_gnt' }],
    ['<in_valid_n >in_full_n', { protocol: 'valid-ready', valid: '!in_valid_n', ready: 'in_full_n' }],
    ['<in_valid >in_ready >busy', { protocol: 'valid-ready', valid: 'in_valid', ready: 'in_ready' }],
    ['<in_data_valid', { protocol: 'valid', valid: 'in_data_valid' }],
    ['<v_i <vc_i:2 >rdy_o:3', { protocol: 'valid-ready', valid: 'v_i', vc: 'vc_i', ready: 'rdy_o', vcs: 3 }],
    [
      '<v_i <vc_id_i:2 >credit_valid_o >credit_vc_o:2',
      {
        protocol: 'credit',
        valid: 'v_i',
        vc: 'vc_id_i',
        credit: 'credit_valid_o',
        'credit-vc': 'credit_vc_o',
        credits: 1,
        vcs: 4,
      },
    ],
  ])('reads %s', (text, expected) => {
    expect(entries(pins(`<in_data:8 ${text}`))).toEqual([
      { port: 'in', direction: 'in', data: 'in_data', ...expected },
    ]);
  });

  it('says that the credits are a guess', () => {
    expect(guesses(pins('<in_data:8 <in_valid >in_credit'))).toContain('credits: 1 is a cautious guess');
  });

  it.each([
    ['no handshake', '<a:8 >ready >y:8'],
    ['opaque buses', '<channel_in:100 >flow_ctrl_out:10 >channel_out:100 <flow_ctrl_in:10'],
    ['no data', '<in_valid >in_ready'],
    ['a req without an answer', '<in_req <in_data:8'],
    ['two valids', '<in_valid <rx_valid <in_data:8'],
    ['two answers', '<in_valid <in_data:8 >in_ready >in_credit'],
    ['an answer under another name', '<in_valid <in_data:8 >fifo_ready'],
    ['data that the ports do not divide', '<in_valid:3 <in_data:8 >in_ready:3'],
    ['VCs that no wire names', '<in_valid <in_data:8 >in_credit:2'],
    ['a credit that names no VC', '<in_valid <in_vc <in_data:8 >in_credit'],
    ['two local ports', '<pe_valid <pe_data:8 <core_valid <core_data:8'],
  ])('drafts nothing for %s', (_, text) => {
    expect(draft(pins(text))).toEqual({ channels: [], ties: {} });
  });
});

describe('fields and ties', () => {
  it('reads AXI-Stream, with the pins that only inputs have on top', () => {
    const axis = [
      pins(
        '<s*_axis_tdest:2 <s*_axis_tdata:16 <s*_axis_tkeep:2 <s*_axis_tlast <s*_axis_tvalid >s*_axis_tready',
        '00 01',
      ),
      pins('>m_axis_tdata:48 >m_axis_tlast:3 >m_axis_tkeep:6 >m_axis_tvalid:3 <m_axis_tready:3'),
    ];
    expect(entries(...axis)).toMatchObject([
      {
        port: { in0: '00', in1: '01' },
        data: ['s*_axis_tdest', 's*_axis_tkeep', 's*_axis_tlast', 's*_axis_tdata'],
      },
      { port: ['out0', 'out1', 'out2'], data: ['m_axis_tkeep', 'm_axis_tlast', 'm_axis_tdata'] },
    ]);
    expect(draft(...axis).fields).toEqual({ data: [15, 0], tail: 16, node: [20, 19] });
  });

  it("reads Chisel's bundles", () => {
    const chisel = pins(
      '<io_in_*_valid >io_in_*_ready <io_in_*_bits_colour:3 <io_in_*_bits_head <io_in_*_bits_payload:8',
      '0 1',
    );
    expect(entries(chisel)).toMatchObject([
      {
        port: { in0: '0', in1: '1' },
        data: ['io_in_*_bits_colour', 'io_in_*_bits_head', 'io_in_*_bits_payload'],
      },
    ]);
    expect(draft(chisel).fields).toEqual({ data: [7, 0], head: 8 });
  });

  it('gives no field on which the channels disagree', () => {
    const resizer = pins('<s_valid <s_data:8 <s_last >m_valid >m_data:16 >m_last');
    expect(ports(resizer)).toEqual(['in', 'out']);
    expect(draft(resizer).fields).toEqual({ tail: 0 });
  });

  it("ties the node's own place, and keeps it out of the flit", () => {
    const design = pins(
      '<valid_i <data_i:8 <x_i:4 <y_pos:4 <myZ:2 <router_id:6 <size_x:4 <xy_id:8 >node_id:6',
    );
    expect(draft(design).ties).toEqual({ x_i: 'x', y_pos: 'y', myZ: 'z', router_id: 'node' });
    expect(entries(design)).toMatchObject([{ data: 'data_i' }]);
  });
});

describe('any port list', () => {
  const NEEDS: Record<string, string[]> = {
    valid: ['valid'],
    'valid-ready': ['valid', 'ready'],
    credit: ['valid', 'credit', 'credits'],
    'four-phase': ['req', 'ack'],
  };
  const word = (text: string) => fc.constantFrom(...text.split(' '));
  const stem = word(' north s n e up pe core 0 1 00 in0 xp req s_axis constructor');
  const role = word('valid req ready ack full_n credit credit_vc vc data flit last x dest bits_q id');
  const direction = fc.constantFrom<DraftPin['direction']>('in', 'out', 'inout');
  const width = fc.constantFrom(1, 1, 1, 2, 5, 10, 40);
  const name = fc.oneof(
    fc.string(),
    fc.tuple(stem, role, word(' i o in')).map((words) => words.join('_')),
  );
  const channel = fc
    .tuple(stem, fc.boolean(), width, word('ready credit ack stall other'), word('valid req'))
    .map(([label, inward, bits, answer, offer]) => {
      const [to, from, way] = inward ? ['<', '>', 'rx'] : ['>', '<', 'tx'];
      return pins(
        `${to}*_${way}_${offer}:${bits} ${to}*_${way}_data:40 ${from}*_${way}_${answer}:${bits}`,
        label,
      );
    });
  const design = fc
    .tuple(fc.array(channel, { maxLength: 8 }), fc.array(fc.record({ name, direction, width })))
    .map(([channels, rest]) => [
      ...new Map([...channels.flat(), ...rest].map((pin) => [pin.name, pin])).values(),
    ])
    .chain((list) => fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })));

  /** One channel for each port of each entry, with its pins spelt out. */
  const spelt = ({ channels }: Draft) =>
    channels.flatMap(({ entry }) => {
      const port = entry.port as string | string[] | Record<string, string>;
      const parts = Array.isArray(port) ? port : typeof port === 'string' ? [port] : Object.keys(port);
      return parts.map((name, part) => ({
        entry,
        name,
        part: Array.isArray(port) ? part : 0,
        parts: Array.isArray(port) ? port.length : 1,
        wires: ['data', 'valid', 'req', 'vc', 'ready', 'ack', 'credit', 'credit-vc'].flatMap((key, i) =>
          [(entry[key] ?? []) as string | string[]].flat().map((wire) => ({
            pin: wire.replace('!', '').replace('*', () => (port as Record<string, string>)[name]),
            forward: i < 4,
          })),
        ),
      }));
    });

  it('gives a sound draft, whatever the order of the pins', () => {
    let drafted = 0;
    fc.assert(
      fc.property(design, ([list, shuffled]) => {
        const result = draftChannels(list);
        const claimed = Object.keys(result.ties).map((pin) => `${pin} 0`);
        for (const { entry, name, part, parts, wires } of spelt(result)) {
          drafted++;
          expect(name).toMatch(/^[A-Za-z]\w*[+-]?$/);
          expect(Object.keys(entry)).toEqual(
            expect.arrayContaining(['data', ...NEEDS[String(entry.protocol)]]),
          );
          claimed.push(`port ${name} ${String(entry.direction)}`);
          for (const { pin, forward } of wires) {
            const found = list.find((other) => other.name === pin);
            expect(found?.direction).toBe((entry.direction === 'in') === forward ? 'in' : 'out');
            expect((found?.width ?? NaN) % parts).toBe(0);
            if (found?.direction === 'in') claimed.push(`${pin} ${part}`);
          }
        }
        expect(new Set(claimed).size).toBe(claimed.length);

        const summary = (of: Draft) => [
          spelt(of)
            .map(({ name, wires }) => JSON.stringify([name, wires]))
            .sort(),
          of.fields,
          of.ties,
        ];
        expect(summary(draftChannels(shuffled))).toEqual(summary(result));
      }),
      { seed: 1, numRuns: 1000 },
    );
    expect(drafted).toBeGreaterThan(500);
  });
});
