/** Work of one kind, of which only the latest is wanted. */
export class Cancellable {
  private latest: AbortController | undefined;

  /** Gives null if it is cancelled or replaced. */
  async run<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result | null> {
    this.cancel();
    const { signal } = (this.latest = new AbortController());
    try {
      return await work(signal);
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }

  cancel(): void {
    this.latest?.abort();
  }
}
