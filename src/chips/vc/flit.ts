export const FLIT_BITS = 22;
export const FLIT = (1 << FLIT_BITS) - 1;
export const HEAD = 1 << 21;
export const TAIL = 1 << 20;
export const DATA_BITS = 20;
export const DATA = (1 << DATA_BITS) - 1;

export const ADDRESS_BITS = 14;
export const ADDRESS = (1 << ADDRESS_BITS) - 1;

/** Above its address a head has a mark, whose upper bits some options take for the two fields below. */
export const MARK_SHIFT = ADDRESS_BITS;
export const MARK_BITS = DATA_BITS - ADDRESS_BITS;
export const MULTICAST_SHIFT = 19;
export const MULTICAST = 1 << MULTICAST_SHIFT;
export const REVERSALS_SHIFT = 16;
export const MAX_REVERSALS = 7;

/** An address gives each dimension the same number of bits, x lowest. */
export function coordinateBits(dimensions: number): number {
  return Math.floor(ADDRESS_BITS / dimensions);
}

export function packAddress(coordinates: readonly number[]): number {
  const bits = coordinateBits(coordinates.length);
  return coordinates.reduce((address, value, dimension) => address | (value << (dimension * bits)), 0);
}
