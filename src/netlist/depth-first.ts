const OPEN = 1;
const DONE = 2;

/** Visits the numbered vertices of a graph, each once and after those that it needs. No depth overflows the stack. */
export class DepthFirst {
  private readonly marks: Uint8Array;

  /** `onCycle` gets the vertices of a cycle. If it returns, the edge that closes the cycle is ignored. */
  constructor(
    vertices: number,
    private readonly needs: (vertex: number) => readonly number[],
    private readonly visit: (vertex: number) => void,
    private readonly onCycle?: (cycle: readonly number[]) => void,
  ) {
    this.marks = new Uint8Array(vertices);
  }

  from(root: number): void {
    const { marks } = this;
    const stack: { vertex: number; needs: readonly number[]; next: number }[] = [];
    const enter = (vertex: number): void => {
      if (marks[vertex] === OPEN)
        this.onCycle?.(
          stack.slice(stack.findIndex((each) => each.vertex === vertex)).map((each) => each.vertex),
        );
      if (marks[vertex] !== 0) return;
      marks[vertex] = OPEN;
      stack.push({ vertex, needs: this.needs(vertex), next: 0 });
    };
    enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next < top.needs.length) enter(top.needs[top.next++]);
      else {
        stack.pop();
        marks[top.vertex] = DONE;
        this.visit(top.vertex);
      }
    }
  }
}
