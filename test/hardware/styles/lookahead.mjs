// Bits 15 to 13 of a header name its output at the router that it is entering: x+, x-, y+, y- or eject, from 0 to 4.
const portAt = ([x, y], [toX, toY]) => (toX !== x ? Number(toX < x) : toY !== y ? 2 + Number(toY < y) : 4);
const routed = (flit, node, to) => (flit & ~(7n << 13n)) | (BigInt(portAt(node, to)) << 13n);

/** @type {import('flitrig').HeaderModule} */
export default {
  build: (flit, { index, at, to }) => (index === 0 ? routed(flit, at, to) : flit),
  forward: (flit, { index, next, to }) => (index === 0 && next ? routed(flit, next, to) : flit),
};
