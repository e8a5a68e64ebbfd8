import type { State } from '../../core/state.js';

/**
 * The token exchange of 3.4.1, for units that each have a mask of ports. A pulse on TE asks for the token if it
 * comes from the end without it, and grants it if it comes from the holder.
 */
export class TokenExchange {
  /** The ports that hold their token. */
  readonly held: Int32Array;
  /** The ports in No_token_req or With_token_req. */
  private readonly requested: Int32Array;

  constructor(
    units: number,
    state: State,
    private readonly heldAtFirst: (unit: number) => number,
  ) {
    this.held = state.int32(units);
    this.requested = state.int32(units);
    for (let unit = 0; unit < units; unit++) this.reset(unit);
  }

  reset(unit: number): void {
    this.held[unit] = this.heldAtFirst(unit);
    this.requested[unit] = 0;
  }

  /** One clock edge. Takes the ports that hear a pulse, want the token and cannot spare it; returns those that pulse. */
  clock(unit: number, heard: number, wanting: number, busy: number): number {
    const held = this.held[unit];
    const requested = this.requested[unit] | (heard & held);
    const gained = heard & ~held;
    const given = held & requested & ~busy;
    const asking = wanting & ~held & ~requested & ~gained;
    this.held[unit] = (held | gained) & ~given;
    this.requested[unit] = (requested | asking) & ~(gained | given);
    return given | asking;
  }
}
