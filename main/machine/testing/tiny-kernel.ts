import { Machine } from '../machine';

export const CODE_ADDRESS = 0x100020;

export const u32 = (value: number) => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
/** mov dword [address], value */
export const store = (address: number, value: number) => [
  0xc7,
  0x05,
  ...u32(address),
  ...u32(value),
];
/** jmp $ */
export const LOOP_FOR_EVER = [0xeb, 0xfe];

/** Boots a few bytes of machine code, behind a multiboot header that says where to load them. */
export function bootCode(code: number[]) {
  const [magic, flags, base] = [0x1badb002, 0x10000, CODE_ADDRESS - 32];
  const header = [magic, flags, -magic - flags, base, base, 0, 0, CODE_ADDRESS].flatMap(u32);
  return Machine.boot({
    kernel: Uint8Array.from([...header, ...code]),
    disk: new Uint8Array(1024),
    memoryMb: 8,
    commandLine: '',
    instructionsPerTick: 2_000_000,
  });
}
