/** A list of rows that grows by doubling, and is reused from batch to batch. */
export class Rows {
  values = new Int32Array(1024);
  length = 0;

  /** Appends a row, and returns where the caller is to write it in `values`. */
  reserve(width: number): number {
    const at = this.length;
    this.length += width;
    if (this.length > this.values.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(this.values);
      this.values = grown;
    }
    return at;
  }

  add(a: number, b: number, c: number): void {
    const at = this.reserve(3);
    const { values } = this;
    values[at] = a;
    values[at + 1] = b;
    values[at + 2] = c;
  }

  append(rows: Int32Array): void {
    const at = this.reserve(rows.length);
    this.values.set(rows, at);
  }

  take(): Int32Array {
    return this.lend().slice();
  }

  /** As `take`, without a copy: the rows are valid until more are added. */
  lend(): Int32Array {
    const rows = this.values.subarray(0, this.length);
    this.length = 0;
    return rows;
  }
}
