export function serveLab(): void {}
