/** A guest's memory by kernel address. What lies outside it reads as 0. */
export interface Memory {
  /** An unsigned little-endian number. Of one wider than 4 bytes, the low 4. */
  read(address: number, size: number): number;
}
