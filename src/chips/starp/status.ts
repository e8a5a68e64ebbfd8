import * as op from './instructions.js';
import { PORTS } from './pins.js';
import { END, HOST_PRESET, ID, outputAt, SW_PRESETS } from './router-state.js';
import { setToken } from './token-exchange.js';

/** Marks a preset register as in force. */
const PRESET_ON = 0x100;

/** Carries out a ROUT: the status instructions of section 7.6.1. */
export function executeStatus(state: Int32Array, router: number, instruction: number): void {
  const operand = instruction & 0xff;
  switch (instruction & op.MODE) {
    case op.SET_ID:
      state[router + ID] = (operand >> 4) | ((operand & 15) << 8);
      break;
    case op.SET_ID_HIGH:
      state[router + ID] = (state[router + ID] & 0x0f0f) | (operand & 0x70) | ((operand & 7) << 12);
      break;
    case op.SET_TOKEN:
      for (let port = 0; port < PORTS; port++) {
        const at = outputAt(router, port) + END;
        state[at] = setToken(state[at], op.givesToken(instruction, port));
      }
      break;
    case op.SW_SET:
    case op.SW_RESET:
      state[router + SW_PRESETS] = (instruction & op.MODE) === op.SW_SET ? PRESET_ON | operand : 0;
      break;
    case op.HOST_SET:
    case op.HOST_RESET:
      state[router + HOST_PRESET] = (instruction & op.MODE) === op.HOST_SET ? PRESET_ON | operand : 0;
      break;
  }
}
