INCLUDE generated/regions.ld
ENTRY(start)

SECTIONS {
    .text : { *(.text.start) *(.text* .rodata* .srodata*) } > rom
    /* The simulated RAM starts as zeros, and nothing has another initial value. */
    .bss (NOLOAD) : { *(.sbss* .bss*) } > sram
    .data : { *(.sdata* .data*) } > sram
    ASSERT(SIZEOF(.data) == 0, "nothing copies initial values")
    stack_top = ORIGIN(sram) + LENGTH(sram);
}
