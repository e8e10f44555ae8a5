/* The board's firmware. It times each work in each way, checks the answers, and prints the table. */
#include "table_board.h"
#include "table_inputs.h"
#include "table_totals.h"
#include "ways.h"

#define NAME_PLACES 14
#define TIMED_WAYS (DMA + 1)

static const char *const headings[TIMED_WAYS] = {[CPU] = "CPU alone", [FED] = "CPU feeds", [DMA] = "DMA"};
static wangnet_status last_status;

static inline void mark_start(void) {
    timer0_en_write(1);
    __asm__ volatile("" ::: "memory");
}

static inline void mark_stop(wangnet_status status) {
    __asm__ volatile("" ::: "memory");
    timer0_update_value_write(1);
    last_status = status;
}

/* What is wrong with the last answer. `totals` has this job's, from each way so far. */
static const char *fault(const Task *task, const wangnet_answer *answer, const uint32_t *totals) {
    const uint32_t total = totals[task->way];
    /* A search promises no optimum, so the core's routes need only agree with each other. */
    const int reference = is_tour(task) && task->way != CPU ? FED : CPU;
    const bool claims_total = is_tour(task) || (task->way != CPU && task->kind != FRAME);
    const uint32_t spare_rows = task->kind == ITEMS ? entries_of(task) - answer->pairs : 0;
    if (last_status != WANGNET_OK) return "its status is not OK";
    if (total == NO_TOTAL) return "it is no matching or route";
    if (claims_total && !totals_agree(task, total, answer->total + spare_rows * task->items.limit)) {
        return "it misstates its total";
    }
    return totals_agree(task, total, totals[reference]) ? NULL : "the totals disagree";
}

/* The mean cycles, or 0 once it has printed an error. */
static uint32_t measure(const Work *work, Task *task, uint32_t totals[][TIMED_WAYS]) {
    uint32_t cycles = 0;
    wangnet_tracker_init(tracker);
    for (int number = 0; number < work->jobs; number++) {
        wangnet_answer answer = {column_of_row, NULL, NULL, 0, 0};
        work->make(task, number, (void *)MAIN_RAM_BASE);
        for (int entry = 0; entry < entries_of(task); entry++) column_of_row[entry] = INT32_MIN;
        evict_l2_cache();
        arm_timer();
        solve(task, &answer);
        cycles += latched_cycles();
        totals[number][task->way] = total_of(task, column_of_row);
        const char *const complaint = fault(task, &answer, totals[number]);
        if (complaint) {
            print("\nerror: job "), print_number(number, 0), print(", "), print(headings[task->way]);
            print(": "), print(complaint), print("\n");
            return 0;
        }
    }
    return cycles / work->jobs;
}

static void print_gain(uint32_t alone, uint32_t cycles) {
    const uint32_t tenths = (10 * alone + cycles / 2) / cycles;
    print_number(tenths / 10, 5), put('.'), print_number(tenths % 10, 0), put('x');
}

static void print_mean_length(const Work *work, uint32_t totals[][TIMED_WAYS], int way) {
    uint32_t sum = 0;
    for (int number = 0; number < work->jobs; number++) sum += totals[number][way];
    print_number(sum / work->jobs, 0);
}

static bool print_row(const Work *work) {
    uint32_t totals[MOST_JOBS][TIMED_WAYS], cycles[TIMED_WAYS];
    Task task;
    for (int place = print(work->name); place < NAME_PLACES; place++) put(' ');
    print_number(work->jobs, 4);
    for (task.way = CPU; task.way < TIMED_WAYS; task.way++) {
        if (!(cycles[task.way] = measure(work, &task, totals))) return false;
        print_number(cycles[task.way], 11);
        if (task.way != CPU) print_gain(cycles[CPU], cycles[task.way]);
    }
    if (is_tour(&task)) {
        print("\n  Their mean length is "), print_mean_length(work, totals, CPU);
        print(" by the CPU, and "), print_mean_length(work, totals, DMA), print(" by the core.");
    }
    print("\n");
    return true;
}

static const char *print_table(void) {
    if (!start_sdram()) return "error: the SDRAM does not keep what is written\n";
    if (wangnet_dma_connect(true) != WANGNET_OK) return "error: the core does not connect\n";
    print("Mean cycles at "), print_number(CONFIG_CLOCK_FREQUENCY / 1000000, 0);
    print(" MHz, from a job in SDRAM to its answer.\n\n");
    print("Work          Jobs  CPU alone  CPU feeds    Gain        DMA    Gain\n");
    for (const Work *work = works; work->name; work++) {
        if (!print_row(work)) return "";
    }
    return "\nEvery answer passed its checks.\n";
}

int main(void) {
    extern uint32_t bss_start[], bss_end[];
    for (volatile uint32_t *word = bss_start; word < bss_end; word++) *word = 0;
    irq_setmask(1u << WANGNET_INTERRUPT);
    for (;; await_key()) {
        print(print_table());
        print("Press a key to run again.\n");
    }
}
