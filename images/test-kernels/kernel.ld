ENTRY(boot)

SECTIONS {
  . = 0x80100000;
  .text : AT(0x100000) { KEEP(*(.boot)) *(.text .text.*) *(.rodata .rodata.*) }
  . = ALIGN(4096);
  .data : AT(ADDR(.data) - 0x80000000) { *(.data .data.*) }
  .bss : AT(ADDR(.bss) - 0x80000000) { *(.bss .bss.*) }
}
