// Runs asynchronous work in the order in which it was asked for.

export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  /** Starts the work once all earlier work has ended, whether or not that succeeded. */
  add<T>(work: () => T | Thenable<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Resolves when the work that has been added so far has ended. */
  idle(): Promise<unknown> {
    return this.last;
  }
}
