export function serveReport(): void {}
