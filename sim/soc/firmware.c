/* Solves each task in main RAM in the way that it names, and reports the times and the answers. */
#include "ways.h"

/* The SoC prints each word with its cycle. */
static void report(uint32_t word) {
    __asm__ volatile("" ::: "memory");
    WANGNET_STORE(CSR_PROBE_WORD_ADDR, word);
    __asm__ volatile("" ::: "memory");
}

static inline void mark_start(void) { report(0); }
static inline void mark_stop(wangnet_status status) { report(status); }

/* Starts a job of any kind, and after a while gives it up. */
static wangnet_status abandon(const Task *task) {
    wangnet_status statuses[2];
    for (int start = 0; start < 2; start++) {
        statuses[start] = task->kind == MATRIX ? wangnet_dma_send(&task->job, column_of_row)
                                               : wangnet_dma_items_send(&task->items, column_of_row);
    }
    for (int wait = (uintptr_t)task / sizeof *task * 7 % 64; wait > 0; wait--) __asm__ volatile("");
    const bool as_expected = statuses[0] == WANGNET_OK && statuses[1] == WANGNET_CORE_ERROR;
    return as_expected ? wangnet_dma_connect(true) : WANGNET_BAD_ARGUMENT;
}

static void run(const Task *task) {
    const int entries = entries_of(task);
    wangnet_answer answer = {column_of_row, NULL, NULL, 0, 0};
    const wangnet_status status = task->way == DMA_RESTARTED ? abandon(task) : WANGNET_OK;
    for (int entry = 0; entry < entries; entry++) column_of_row[entry] = INT32_MIN;
    if (status != WANGNET_OK) TIME(status);
    else solve(task, &answer);
    report((uint32_t)answer.pairs);
    report(answer.total);
    report(irq_pending());
    for (int entry = 0; entry < entries; entry++) report((uint32_t)column_of_row[entry]);
}

int main(void) {
    irq_setmask(1u << WANGNET_INTERRUPT);
    wangnet_tracker_init(tracker);
    report(wangnet_dma_connect(true));
    for (const Task *task = (const Task *)MAIN_RAM_BASE; task->kind != END; task++) run(task);
    WANGNET_STORE(CSR_PROBE_END_ADDR, 1);
    for (;;) {}
}
