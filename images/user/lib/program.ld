/* A program is one segment at address 0, as xv6 expects. */
ENTRY(program_start)

PHDRS {
  image PT_LOAD FLAGS(7);
}

SECTIONS {
  . = 0;
  .text : { *(.text .text.*) *(.rodata .rodata.*) } :image

  /* An emulator throws compiled code away when its page is written, so data gets its own pages. */
  . = ALIGN(4096);
  .data : { *(.data .data.*) } :image
  .bss : { *(.bss .bss.*) } :image

  /DISCARD/ : { *(.comment .note.* .eh_frame) }
}
