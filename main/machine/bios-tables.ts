/** What a BIOS would have left in memory, and MIT's kernels look for. */

const BASE_MEMORY_ADDRESS = 0x413;
const BASE_MEMORY_KB = 640;
const MP_POINTER_ADDRESS = 0xf0000;
const MP_POINTER_BYTES = 16;
const MP_HEADER_BYTES = 44;
const MP_CPU_BYTES = 20;
const MP_IO_APIC_BYTES = 8;
const MP_REVISION = 4;

export function writeBiosTables(memory: Uint8Array): void {
  memory.set([BASE_MEMORY_KB & 0xff, BASE_MEMORY_KB >> 8], BASE_MEMORY_ADDRESS);
  memory.set(Buffer.concat([floatingPointer(), configurationTable()]), MP_POINTER_ADDRESS);
}

function floatingPointer(): Buffer {
  const pointer = Buffer.alloc(MP_POINTER_BYTES);
  pointer.write('_MP_');
  pointer.writeUInt32LE(MP_POINTER_ADDRESS + MP_POINTER_BYTES, 4);
  pointer.set([1, MP_REVISION], 8);
  return withChecksum(pointer, 10);
}

/** The Intel MultiProcessor table of a machine with one CPU and one I/O APIC. */
function configurationTable(): Buffer {
  const table = Buffer.alloc(MP_HEADER_BYTES + MP_CPU_BYTES + MP_IO_APIC_BYTES);
  table.write('PCMP');
  table.writeUInt16LE(table.length, 4);
  table.writeUInt8(MP_REVISION, 6);
  table.writeUInt16LE(2, 34);
  table.writeUInt32LE(0xfee00000, 36);
  // Each entry starts with its type, APIC id, version and flags (enabled, boot processor).
  table.set([0, 0, 0x14, 0b11], MP_HEADER_BYTES);
  table.set([2, 0, 0x11, 0b01], MP_HEADER_BYTES + MP_CPU_BYTES);
  table.writeUInt32LE(0xfec00000, MP_HEADER_BYTES + MP_CPU_BYTES + 4);
  return withChecksum(table, 7);
}

function withChecksum(bytes: Buffer, offset: number): Buffer {
  bytes.writeUInt8(-bytes.reduce((sum, byte) => sum + byte, 0) & 0xff, offset);
  return bytes;
}
