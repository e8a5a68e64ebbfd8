import { execFileSync } from 'node:child_process';
import { ChangeEncoder, applyChanges } from '../../src/board/protocol/changes.js';
import { Deframer, frame } from '../../src/board/protocol/framing.js';
import { decodeReply, encodeRequest } from '../../src/board/protocol/messages.js';
import { verilogOf } from '../../src/hdl/tools.js';
import type { Sources } from '../../src/hdl/verilog.js';
import { scratch } from '../support/files.js';

export const ICARUS_BAUD = 4_000_000;
const TICKS_PER_REQUEST = 10;

/** A 12 MHz clock and the host's UART around `board_top`, in nanoseconds. It ends once tx has long been quiet. */
const bench = (bytes: number, ports: string, body: string) => `\`timescale 1ns / 1ps
module bench;
  localparam real BIT = 1e9 / ${ICARUS_BAUD};
  reg clk = 0, rx = 1;
  wire tx;
  ${body}
  board_top board (${ports} .clk_i(clk), .rx_i(rx), .tx_o(tx));
  always #41.667 clk = !clk;

  reg [7:0] requests[0:${bytes - 1}];
  reg [7:0] got;
  integer i, j, k, heard = 1;
  initial begin
    $readmemh("requests.hex", requests);
    #20000;
    for (i = 0; i < ${bytes}; i = i + 1)
      for (j = 0; j < 10; j = j + 1) begin
        rx = {1'b1, requests[i], 1'b0} >> j;
        #BIT;
      end
    while (heard) begin
      heard = 0;
      #100000;
    end
    $finish;
  end
  always @(negedge tx) if ($time > 10000) begin
    #(BIT / 2);
    for (k = 0; k < 8; k = k + 1) #BIT got[k] = tx;
    $display("%h", got);
    heard = 1;
    #BIT;
  end
endmodule
`;

/**
 * Plays a tick of each input image to a whole board in Icarus, which has delays, high impedance and unknown values.
 * Returns the samples, as hex; they end at the first reply that holds an unknown value.
 */
export function playInIcarus(
  sources: Sources,
  inputs: readonly Uint8Array[],
  outputBytes: number,
  { flags = [], ports = '', body = '' }: { flags?: readonly string[]; ports?: string; body?: string },
) {
  const encoder = new ChangeEncoder(inputs[0].length);
  encoder.forget();
  const frames = [frame(encodeRequest({ kind: 'HELLO', nonce: 1 }))];
  inputs.forEach((image, tick) => {
    encoder.write(image);
    encoder.tick();
    if (encoder.ticks < TICKS_PER_REQUEST && tick < inputs.length - 1) return;
    const seq = frames.length - 1;
    frames.push(frame(encodeRequest({ kind: 'RUN', seq, resume: seq === 0, changes: encoder.take() })));
  });
  const requests = Buffer.concat(frames);
  const files = {
    'bench.v': bench(requests.length, ports, body),
    ...sources,
    'requests.hex': requests.toString('hex').replace(/../g, '$&\n'),
  };
  const run = { cwd: scratch(files)(), encoding: 'utf8', timeout: 300_000 } as const;
  execFileSync('iverilog', [...flags, '-s', 'bench', '-o', 'bench.vvp', ...verilogOf(files)], run);
  const heard = execFileSync('vvp', ['-n', 'bench.vvp'], run).match(/^\w\w$/gm) ?? [];

  const image = Buffer.alloc(outputBytes);
  const samples: string[] = [];
  for (const message of new Deframer().push(Buffer.from(heard.join(''), 'hex')))
    applyChanges(decodeReply(message)!.samples, image, () => samples.push(image.toString('hex')) > 0);
  return samples;
}
