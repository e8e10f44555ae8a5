INCLUDE generated/regions.ld
ENTRY(start)

SECTIONS {
    .text : { *(.text.start) *(.text* .rodata* .srodata*) } > rom
    /* A simulated RAM starts as zeros, and the board's firmware clears this. */
    .bss (NOLOAD) : ALIGN(4) { bss_start = .; *(.sbss*) *(.bss*) bss_end = ALIGN(4); } > sram
    .data : { *(.sdata* .data*) } > sram
    ASSERT(SIZEOF(.data) == 0, "nothing copies initial values")
    stack_top = ORIGIN(sram) + LENGTH(sram);
    ASSERT(stack_top - bss_end >= 8K, "too little is left for the stack")
}
