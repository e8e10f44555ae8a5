/* The board's UART, timer and SDRAM, without LiteX's BIOS. */
#ifndef TABLE_BOARD_H
#define TABLE_BOARD_H

#include <generated/csr.h>
#include <generated/mem.h>
#include <generated/sdram_phy.h>
#include <stdbool.h>

#define L2_LINE_BYTES 16

static void put(char letter) {
    while (uart_txfull_read()) {}
    uart_rxtx_write(letter);
}

/* Gives the number of letters. */
static int print(const char *text) {
    int count = 0;
    for (; text[count]; count++) {
        if (text[count] == '\n') put('\r');
        put(text[count]);
    }
    return count;
}

/* At the right of so many places, with commas between its thousands. */
static void print_number(uint32_t number, int places) {
    char letters[16];
    int count = 0;
    do {
        if (count % 4 == 3) letters[count++] = ',';
        letters[count++] = '0' + number % 10;
    } while (number /= 10);
    while (places-- > count) put(' ');
    while (count) put(letters[--count]);
}

static void await_key(void) {
    while (uart_rxempty_read()) {}
    while (!uart_rxempty_read()) uart_ev_pending_write(1 << CSR_UART_EV_PENDING_RX_OFFSET);
}

/* The timer counts down from its load once it is enabled. */
static void arm_timer(void) {
    timer0_en_write(0);
    timer0_load_write(UINT32_MAX);
}

static uint32_t latched_cycles(void) { return UINT32_MAX - timer0_value_read(); }

/* Fills the L2 cache from the top of the SDRAM, which holds no job. */
static void evict_l2_cache(void) {
    const volatile char *const end = (char *)MAIN_RAM_BASE + MAIN_RAM_SIZE;
    flush_cpu_dcache();
    for (const volatile char *line = end - CONFIG_L2_SIZE; line < end; line += L2_LINE_BYTES) (void)*line;
}

/* Runs LiteDRAM's sequence, and says whether words then come back from beyond the caches. */
static bool start_sdram(void) {
    sdram_dfii_control_write(DFII_CONTROL_CKE | DFII_CONTROL_ODT | DFII_CONTROL_RESET_N);
    init_sequence();
    sdram_dfii_control_write(DFII_CONTROL_SEL);

    volatile uint32_t *const words = (uint32_t *)MAIN_RAM_BASE;
    const uint32_t count = CONFIG_L2_SIZE / sizeof *words, odd_pattern = 0x9E3779B9u;
    for (uint32_t place = 0; place < count; place++) words[place] = place * odd_pattern;
    evict_l2_cache();
    for (uint32_t place = 0; place < count; place++) {
        if (words[place] != place * odd_pattern) return false;
    }
    return true;
}

#endif
