ENTRY(entry)
MEMORY {
  flash (rx) : ORIGIN = 0x10000000, LENGTH = 2M
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 256K
}
SECTIONS {
  .text : { *(.entry) *(.text*) *(.rodata*) } > flash
  .data : { ram_start = .; *(.data*) data_end = .; } > ram AT > flash
  .bss : { *(.bss*) ram_end = .; } > ram
  data_image = LOADADDR(.data);
}
