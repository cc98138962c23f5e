/** Numbers, taken cheapest first. It is a binary heap. */
export class Queue {
  private readonly items: number[] = [];
  private readonly costs: number[] = [];

  lowestCost(): number {
    return this.costAt(0);
  }

  add(item: number, cost: number): void {
    let at = this.items.length;
    for (; at > 0 && this.costAt((at - 1) >> 1) > cost; at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.items[at] = item;
    this.costs[at] = cost;
  }

  /** It must not be empty. */
  take(): number {
    const cheapest = this.items[0] ?? 0;
    const last = this.items.length - 1;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (this.costAt(child + 1) < this.costAt(child)) child++;
      if (this.costAt(child) >= this.costAt(last)) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    this.items.pop();
    this.costs.pop();
    return cheapest;
  }

  private costAt(index: number): number {
    return this.costs[index] ?? Infinity;
  }

  private move(from: number, to: number): void {
    this.items[to] = this.items[from] ?? 0;
    this.costs[to] = this.costAt(from);
  }
}
