/* Solves each task in main RAM in the way that it names, and reports the times and the answers. */
#include <irq.h>

#include "cpu.h"
#include "wangnet_litex.h"

/* As tasks.py writes them. */
enum { CPU, FED, DMA, DMA_POLLED, FED_INTERRUPT, DMA_RESTARTED };

typedef struct {
    wangnet_job job;
    int way;
} Task;

__asm__(".section .text.start\n"
        ".global start\n"
        "start: la sp, stack_top\n"
        "j main\n"
        ".text\n");

static int column_of_row[WANGNET_SIZE];

/* The SoC prints each word with its cycle. */
static void report(uint32_t word) {
    __asm__ volatile("" ::: "memory");
    WANGNET_STORE(CSR_PROBE_WORD_ADDR, word);
    __asm__ volatile("" ::: "memory");
}

/* This leaves the bus to DMA, as a processor that sleeps or works from its cache does. */
static void await_interrupt(void) {
    while (!(irq_pending() & 1u << WANGNET_INTERRUPT)) {}
}

/* Starts a job of either kind, and after a while gives it up. */
static wangnet_status abandon(const wangnet_job *job) {
    wangnet_status status = wangnet_dma_send(job, column_of_row);
    if (wangnet_dma_send(job, column_of_row) != WANGNET_CORE_ERROR) status = WANGNET_BAD_ARGUMENT;
    for (int wait = job->costs[0] % 64; wait > 0; wait--) __asm__ volatile("");
    return status == WANGNET_OK ? wangnet_dma_connect(true) : status;
}

static wangnet_status solve(int way, const wangnet_job *job, wangnet_answer *answer) {
    wangnet_status status = WANGNET_OK;
    if (way == CPU) cpu_solve(job, answer->column_of_row);
    if (way == DMA_POLLED || way == DMA_RESTARTED) return wangnet_dma_solve(job, answer);
    if (way == DMA && (status = wangnet_dma_start(job, answer)) == WANGNET_OK) {
        await_interrupt();
        return wangnet_dma_finish(answer);
    }
#ifdef WANGNET_WINDOW_BASE
    const wangnet_bus bus = wangnet_mapped(WANGNET_WINDOW_BASE);
    if (way == FED) return wangnet_job_solve(&bus, job, answer);
    if (way == FED_INTERRUPT && (status = wangnet_job_start(&bus, job)) == WANGNET_OK) {
        await_interrupt();
        return wangnet_job_finish(&bus, job, answer);
    }
#endif
    return status;
}

/* For the processor, a tour's budget is the effort. */
static wangnet_status travel(int way, const wangnet_tour *tour, wangnet_route *route) {
    wangnet_status status = WANGNET_OK;
    if (way == CPU) {
        route->length = cpu_tour(tour->costs, tour->cities, tour->symmetric, tour->seed, tour->budget, route->order);
    }
    if (way == DMA_POLLED || way == DMA_RESTARTED) return wangnet_dma_tour_solve(tour, route);
    if (way == DMA && (status = wangnet_dma_tour_start(tour, route)) == WANGNET_OK) {
        await_interrupt();
        return wangnet_dma_tour_finish(tour, route);
    }
#ifdef WANGNET_WINDOW_BASE
    const wangnet_bus bus = wangnet_mapped(WANGNET_WINDOW_BASE);
    if (way == FED) return wangnet_tour_solve(&bus, tour, route);
    if (way == FED_INTERRUPT && (status = wangnet_tour_start(&bus, tour)) == WANGNET_OK) {
        await_interrupt();
        return wangnet_tour_finish(&bus, tour, route);
    }
#endif
    return status;
}

static void run(int way, const wangnet_job *job) {
    const bool is_tour = job->flags & WANGNET_JOB_FLAG_TOUR;
    const wangnet_tour tour = {job->costs, job->rows, job->stride, job->limit, job->flags & WANGNET_JOB_FLAG_OPEN,
        job->flags & WANGNET_JOB_FLAG_SYMMETRIC, job->flags >> WANGNET_JOB_SEED_POS};
    wangnet_route route = {column_of_row, 0};
    wangnet_answer answer = {column_of_row, NULL, NULL, 0, 0};
    for (int row = 0; row < job->rows; row++) column_of_row[row] = INT32_MIN;
    /* Each way starts with its data in RAM, and none in the cache. The load waits for the flush. */
    flush_cpu_dcache();
    (void)*(volatile int *)column_of_row;
    report(0);
    wangnet_status status = way == DMA_RESTARTED ? abandon(job) : WANGNET_OK;
    if (status == WANGNET_OK) status = is_tour ? travel(way, &tour, &route) : solve(way, job, &answer);
    (void)*(volatile int *)column_of_row;
    report(status);
    report((uint32_t)answer.pairs);
    report(is_tour ? route.length : answer.total);
    report(irq_pending());
    for (int row = 0; row < job->rows; row++) report((uint32_t)column_of_row[row]);
}

int main(void) {
    irq_setmask(1u << WANGNET_INTERRUPT);
    report(wangnet_dma_connect(true));
    for (const Task *task = (const Task *)MAIN_RAM_BASE; task->job.costs; task++) run(task->way, &task->job);
    WANGNET_STORE(CSR_PROBE_END_ADDR, 1);
    for (;;) {}
}
