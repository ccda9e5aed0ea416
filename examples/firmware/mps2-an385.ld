/* The memories of Arm's MPS2 board with the AN385 image. */
MEMORY {
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw)  : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(board_reset)

SECTIONS {
    .text : {
        KEEP(*(.vectors))
        *(.text*)
        *(.rodata*)
    } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .data : ALIGN(4) {
        data_start = .;
        *(.data*)
        data_end = .;
    } > RAM AT > CODE
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(4) {
        bss_start = .;
        *(.bss*)
        *(COMMON)
        bss_end = .;
    } > RAM
    end = .; /* where the C library's heap starts */
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
