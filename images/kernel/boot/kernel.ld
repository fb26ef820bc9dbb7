/* The kernel is loaded at 1 MB, and runs 2 GB higher once paging is on. */
ENTRY(physical_entry)
EXTERN(boot_entry)

PHDRS {
  code PT_LOAD FLAGS(5);
  data PT_LOAD FLAGS(6);
}

SECTIONS {
  . = 0x80100000;
  .text : AT(0x100000) { KEEP(*(.multiboot)) *(.text .text.*) *(.rodata .rodata.*) } :code

  /* An emulator throws compiled code away when its page is written, so data gets its own pages. */
  . = ALIGN(4096);
  .data : AT(ADDR(.data) - 0x80000000) { *(.data .data.*) } :data
  .bss : { *(.bss .bss.*) } :data
  kernel_end = ALIGN(4096);

  /DISCARD/ : { *(.comment .note.* .eh_frame) }
}

physical_entry = boot_entry - 0x80000000;
