/** Each channel protocol as an `Outlet`, which separates a router's output from the board's pins. */

/** Some pins, on a board and on the router within it. */
export interface Wire {
  readonly board: Bits;
  readonly router: Bits;
}

export interface Bits {
  get(): number;
  set(value: number): void;
  getWide(): bigint;
  setWide(value: bigint): void;
}

/** One virtual channel of an output. `offer` and `show` run after each edge, `crosses` and `release` before it. */
export interface Outlet {
  /** The router's next flit. Each is returned once. */
  offer(): bigint | undefined;
  /** Puts this flit on the board's pins if the protocol allows. It is given again until it has crossed. */
  show(flit: bigint | undefined, tick: number): void;
  crosses(): boolean;
  /** Lets the router go on unless `backlog`, the flits that wait less the room for them, is above 0. */
  release(backlog: number): void;
}

/** The data lines that the virtual channels of a port share, and the ticks in which they were last used. */
export class SharedLines {
  flitAt = -1;
  creditAt = -1;
  data = 0n;
}

/** A flit is offered until the receiver takes it. The other protocols of this kind differ only in these functions. */
export function level(protocol: {
  /** What the router offers now. */
  offered(): bigint | undefined;
  /** Returns whether the flit is on the pins. */
  drive(flit: bigint | undefined): boolean;
  /** Whether the receiver takes a flit at this edge. */
  accepted(): boolean;
  /** Tells the router whether its flit is taken. Returns whether it is. */
  answer(taken: boolean): boolean;
}): Outlet {
  let [waiting, showing] = [false, false];
  return {
    offer() {
      const flit = waiting ? undefined : protocol.offered();
      waiting ||= flit !== undefined;
      return flit;
    },
    show: (flit) => void (showing = protocol.drive(flit)),
    crosses: () => showing && protocol.accepted(),
    release(backlog) {
      if (protocol.answer(backlog <= 0)) waiting = false;
    },
  };
}

export function validReady(data: Wire, valid: Wire, ready: Wire): Outlet {
  return level({
    offered: () => (valid.router.get() ? data.router.getWide() : undefined),
    drive(flit) {
      valid.board.set(Number(flit !== undefined));
      if (flit !== undefined) data.board.setWide(flit);
      return flit !== undefined;
    },
    accepted: () => ready.board.get() === 1,
    answer(taken) {
      ready.router.set(Number(taken));
      return taken;
    },
  });
}

/** If the lines `boot`, they are left alone until both have fallen. */
export function twoPhase(data: Wire, req: Wire, ack: Wire, lines: SharedLines, boots: boolean): Outlet {
  let [booting, showing] = [boots, false];
  let [routerReq, routerAck, boardReq] = [0, 0, 0];
  return {
    offer() {
      if (booting || req.router.get() === routerReq) return undefined;
      routerReq ^= 1;
      return data.router.getWide();
    },
    show(flit, tick) {
      if (booting) return;
      if (flit !== undefined && !showing && lines.flitAt !== tick) {
        [lines.flitAt, lines.data, showing] = [tick, flit, true];
        boardReq ^= 1;
      }
      req.board.set(boardReq);
      data.board.setWide(lines.data);
    },
    crosses() {
      if (!showing || ack.board.get() !== boardReq) return false;
      showing = false;
      return true;
    },
    release(backlog) {
      booting &&= req.router.get() === 1 || ack.board.get() === 1;
      if (booting) return;
      if (backlog <= 0) routerAck = routerReq;
      ack.router.set(routerAck);
    },
  };
}

export interface CreditWires {
  readonly data: Wire;
  readonly valid: Wire;
  readonly credit: Wire;
  /** The wires that name the virtual channel of a flit, and of a credit where all channels share `credit`. */
  readonly vc?: Wire;
  readonly creditVc?: Wire;
  /** Sets what else goes with a flit. */
  decorate?(flit: bigint): void;
}

/** The router gets a credit back once fewer flits are on their way than it has paid for, so a lost flit costs none. */
export function credited(wires: CreditWires, number: number, credits: number, lines: SharedLines): Outlet {
  const { data, valid, credit, vc, creditVc } = wires;
  let [unpaid, downstream, now, showing] = [0, 0, 0, false];
  return {
    offer() {
      if (!valid.router.get() || (vc && vc.router.get() !== number)) return undefined;
      valid.board.set(0);
      unpaid++;
      return data.router.getWide();
    },
    show(flit, tick) {
      now = tick;
      showing = flit !== undefined && downstream < credits && !valid.board.get();
      if (!showing) return;
      valid.board.set(1);
      vc?.board.set(number);
      data.board.setWide(flit!);
      wires.decorate?.(flit!);
    },
    crosses() {
      downstream += Number(showing);
      if (credit.board.get() && (!creditVc || creditVc.board.get() === number)) downstream--;
      return showing;
    },
    release(backlog) {
      if (creditVc && lines.creditAt === now) return;
      const pays = unpaid > Math.max(0, backlog + downstream);
      credit.router.set(Number(pays));
      if (!pays) return;
      unpaid--;
      lines.creditAt = now;
      creditVc?.router.set(number);
    },
  };
}

/** A Mosaic track always shows a symbol: a tail between packets, and a filler where a packet has nothing to send. */
export function symbols(data: Wire, ack: Wire, filler: bigint, tail: bigint): Outlet {
  let [routerOpen, boardOpen] = [false, false];
  let shown: bigint | undefined;
  return level({
    offered() {
      const symbol = data.router.getWide();
      if (symbol === tail && !routerOpen) return undefined;
      routerOpen = symbol !== tail;
      return symbol;
    },
    drive(flit) {
      shown = flit;
      data.board.setWide(flit ?? (boardOpen ? filler : tail));
      return flit !== undefined;
    },
    accepted() {
      if (ack.board.get()) boardOpen = shown !== tail;
      return ack.board.get() === 1;
    },
    answer(taken) {
      ack.router.set(Number(taken));
      return taken;
    },
  });
}
