export function serveOwnKernel(): void {}
