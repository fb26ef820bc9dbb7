export function serveChecker(): void {}
