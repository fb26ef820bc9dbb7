/** A reporter for both Vitest and Playwright that fails the run when a test is skipped. */
export default class NoSkips {
  private readonly skipped: string[] = [];

  // Playwright's hooks.

  printsToStdio() {
    return false;
  }

  onTestEnd(test, result) {
    if (result.status === 'skipped') this.skipped.push(test.titlePath().join(' '));
  }

  async onEnd() {
    return this.complain() ? { status: 'failed' } : undefined;
  }

  // Vitest's hooks. It also counts as skipped what `-t` leaves out, which is no fault.

  onInit(vitest) {
    this.isFiltered = Boolean(vitest.config.testNamePattern);
  }

  onTestRunEnd(modules) {
    if (this.isFiltered) return;
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) this.skipped.push(test.fullName);
    }
    if (this.complain()) process.exitCode = 1;
  }

  private isFiltered = false;

  private complain() {
    for (const name of this.skipped) console.error(`A skipped test is a failure: ${name}`);
    return this.skipped.length > 0;
  }
}
