/**
 * Some assemblers add a section named .note.gnu.property to every object file. xv6's Makefile does
 * not place it, so the linker leaves it where Linux programs start, 128 MB above their code.
 */
import { unlessMalformed } from '../../core/debug-info/byte-reader';
import { identifyElf, readSegmentTable } from '../../core/debug-info/elf';

const CAUSE = 'because the assembler added a section named .note.gnu.property';
const REBUILD = 'Then run "make clean" and make.';
const PROGRAM_CURE =
  'put "$(OBJCOPY) --remove-section .note.gnu.property ulib.o" before the $(LD) line of the rule for _%';

export const INITCODE_NOTE_ADVICE = `${CAUSE} to initcode. In the Makefile, add "-j .text" to the $(OBJCOPY) line of the rule for initcode. ${REBUILD}`;
export const PROGRAM_NOTE_ADVICE = `${CAUSE} to them. In the Makefile, ${PROGRAM_CURE}. ${REBUILD}`;

const LINUX_START = 0x8048000;
/** xv6 maps only this much while it boots, so the rest of the kernel is smaller. */
const MAX_REST_OF_KERNEL = 4 * 2 ** 20;
const PAGE_BYTES = 4096;

/** objcopy fills the gap up to the note with zeros, and the kernel embeds them all. */
export function hasNoteInInitcode(kernelStart: Uint8Array): boolean {
  return segmentsOf(kernelStart).loads.some(
    ({ fileSize }) => fileSize > LINUX_START && fileSize < LINUX_START + MAX_REST_OF_KERNEL,
  );
}

/** The note gets a segment of its own that starts in mid-page, which exec() refuses. */
export function loadsItsNote(programStart: Uint8Array): boolean {
  const { loads, notes } = segmentsOf(programStart);
  return loads.some(
    ({ address }) => address % PAGE_BYTES !== 0 && notes.some((note) => note.address === address),
  );
}

function segmentsOf(start: Uint8Array): ReturnType<typeof readSegmentTable> {
  const table = unlessMalformed(() =>
    identifyElf(start)?.is32BitLittleEndian ? readSegmentTable(start) : null,
  );
  return table ?? { loads: [], notes: [] };
}
