
/* ---- Jobs: whole numbers in, the optimal pairs out */

#define @PREFIX@_HAS_SOLVER 1
#define @PREFIX@_JOB_FLAGS (@PREFIX@_JOB_FLAG_MAXIMISE | @PREFIX@_JOB_FLAG_PRICES)

typedef struct {
    /* From 0 to @PREFIX@_JOB_LARGEST_COST. @PREFIX@_JOB_ABSENT forbids a pair. */
    const uint16_t *costs;
    /* Each from 0 to @PREFIX@_SIZE. */
    int rows, columns;
    /* From one row's first cost to the next one's, in costs. At least `columns`. */
    int stride;
    /* What it costs to leave a row unmatched, or @PREFIX@_JOB_ABSENT to match as many as possible. */
    uint16_t limit;
    /* Any of @PREFIX@_JOB_FLAG_MAXIMISE and @PREFIX@_JOB_FLAG_PRICES. */
    uint16_t flags;
} @NAME@_job;

/* You set the pointers. The rest, and what they point to, is valid after OK or INFEASIBLE. */
typedef struct {
    /* An entry for each row: its column, or @PREFIX@_UNMATCHED. */
    int *column_of_row;
    /* Only with the flag for prices: an entry for each row, and one for each column. */
    int32_t *row_prices, *column_prices;
    int pairs;
    /* The sum of the pairs' costs. */
    uint32_t total;
} @NAME@_answer;

static inline bool @NAME@_job_is_valid(const @NAME@_job *job) {
    return (unsigned)job->rows <= @PREFIX@_SIZE && (unsigned)job->columns <= @PREFIX@_SIZE
        && job->stride >= job->columns && !(job->flags & ~@PREFIX@_JOB_FLAGS);
}

/* Two values of a job as one word. */
static inline uint32_t @NAME@_job_word(uint32_t first, uint32_t second) {
    return first | second << @PREFIX@_JOB_VALUE_BITS;
}

/* Reads a result's first word. */
static inline @NAME@_status @NAME@_job_verdict(uint32_t word, @NAME@_answer *answer) {
    answer->pairs = (int)(word >> @PREFIX@_RESULT_PAIRS_POS);
    switch (word & @PREFIX@_RESULT_STATUS_MASK) {
    case @PREFIX@_RESULT_OPTIMAL: return @PREFIX@_OK;
    case @PREFIX@_RESULT_INFEASIBLE: return @PREFIX@_INFEASIBLE;
    case @PREFIX@_RESULT_COST_OUT_OF_RANGE: return @PREFIX@_BAD_COST;
    default: return @PREFIX@_CORE_ERROR;
    }
}

/* Gives SOLVE, unless the core is busy or in error. `fed` says whether the packets will go through the
 * registers. Call it yourself, with false, only when a DMA engine moves them. */
static inline @NAME@_status @NAME@_job_command(const @NAME@_bus *bus, bool fed) {
    const uint32_t obstacles = @PREFIX@_STATUS_BUSY_MASK | @PREFIX@_STATUS_ERRORS_MASK;
    if (@NAME@_bus_read(bus, @PREFIX@_REG_STATUS) & obstacles) return @PREFIX@_CORE_ERROR;
    if (!bus->send) {
        @NAME@_bus_write(bus, @PREFIX@_REG_FEED_CONTROL, fed ? @PREFIX@_FEED_CONTROL_ENABLE_MASK : 0);
    }
    @NAME@_bus_write(bus, @PREFIX@_REG_COMMAND, @PREFIX@_CMD_SOLVE);
    /* A core without a solver has refused, and might never take a beat. */
    const bool refused = @NAME@_bus_read(bus, @PREFIX@_REG_STATUS) & @PREFIX@_STATUS_ERRORS_MASK;
    return refused ? @PREFIX@_WRONG_CORE : @PREFIX@_OK;
}

/* Gives SOLVE, and sends a job's header. */
static inline @NAME@_status @NAME@_job_begin(const @NAME@_bus *bus, const @NAME@_job *job) {
    if (!@NAME@_job_is_valid(job)) return @PREFIX@_BAD_ARGUMENT;
    const @NAME@_status status = @NAME@_job_command(bus, true);
    if (status != @PREFIX@_OK) return status;
    @NAME@_bus_send(bus, @NAME@_job_word((uint32_t)job->rows, (uint32_t)job->columns), false);
    @NAME@_bus_send(bus, @NAME@_job_word(job->limit, job->flags), job->rows == 0 || job->columns == 0);
    return @PREFIX@_OK;
}

/* Loading four beats before storing any hides the loads' latency. */
static inline void @NAME@_job_store_four(uintptr_t feed, uint32_t first, uint32_t second, uint32_t third,
    uint32_t fourth) {
    @PREFIX@_STORE(feed, first);
    @PREFIX@_STORE(feed, second);
    @PREFIX@_STORE(feed, third);
    @PREFIX@_STORE(feed, fourth);
}

/* Sends one or more costs with nothing but loads and stores. Their last beat goes to `end`. */
static inline void @NAME@_job_store_line(uintptr_t feed, uintptr_t end, const uint16_t *costs, size_t count) {
    const uint16_t *const first = costs, *const last = costs + count - 1;
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    /* An aligned pair of costs is a beat already. */
    typedef uint32_t __attribute__((may_alias)) Beat;
    if ((uintptr_t)costs % sizeof(Beat) == 0) {
        for (; costs != first + (count - 1) / 16 * 16; costs += 16) {
            const Beat *const beats = (const Beat *)(const void *)costs;
            @NAME@_job_store_four(feed, beats[0], beats[1], beats[2], beats[3]);
            @NAME@_job_store_four(feed, beats[4], beats[5], beats[6], beats[7]);
        }
    }
#endif
    for (; costs != first + (count - 1) / 8 * 8; costs += 8) {
        @NAME@_job_store_four(feed, @NAME@_job_word(costs[0], costs[1]), @NAME@_job_word(costs[2], costs[3]),
            @NAME@_job_word(costs[4], costs[5]), @NAME@_job_word(costs[6], costs[7]));
    }
    for (; costs + 1 < last; costs += 2) @PREFIX@_STORE(feed, @NAME@_job_word(costs[0], costs[1]));
    @PREFIX@_STORE(end, @NAME@_job_word(*costs, *last));
}

/* Sends some rows. `last` says that they end the job. */
static inline void @NAME@_job_send_rows(const @NAME@_bus *bus, const @NAME@_job *part, bool last) {
    if (part->rows == 0 || part->columns == 0) return;
    const uintptr_t feed = (uintptr_t)bus->context + @PREFIX@_REG_FEED_BEAT;
    const uintptr_t end = (uintptr_t)bus->context + @PREFIX@_REG_FEED_LAST;
    /* Rows of whole beats with no gaps are as good as one line. */
    const bool joined = part->stride == part->columns && part->columns % 2 == 0;
    const size_t count = (size_t)part->columns * (size_t)(joined ? part->rows : 1);
    for (int line = 0, lines = joined ? 1 : part->rows; line < lines; line++) {
        const uint16_t *const costs = part->costs + (ptrdiff_t)line * part->stride;
        const bool ends = last && line == lines - 1;
        if (!bus->send && !bus->write) {
            @NAME@_job_store_line(feed, ends ? end : feed, costs, count);
            continue;
        }
        for (size_t place = 0; place < count; place += 2) {
            const uint32_t word = @NAME@_job_word(costs[place], place + 1 < count ? costs[place + 1] : 0u);
            @NAME@_bus_send(bus, word, ends && place + 2 >= count);
        }
    }
}

/* Sends a job, and returns while the core solves it. The costs are then no longer needed. */
static inline @NAME@_status @NAME@_job_start(const @NAME@_bus *bus, const @NAME@_job *job) {
    const @NAME@_status status = @NAME@_job_begin(bus, job);
    if (status == @PREFIX@_OK) @NAME@_job_send_rows(bus, job, true);
    return status;
}

/* Whether @NAME@_job_finish would go ahead without waiting. */
static inline bool @NAME@_job_is_ready(const @NAME@_bus *bus) {
    return !(@NAME@_bus_read(bus, @PREFIX@_REG_JOB) & @PREFIX@_JOB_SOLVING_MASK);
}

/* Raises irq when a job is ready, until @NAME@_job_finish has taken it. With your own `receive` that
 * needs a queue which holds a whole result, as DONE follows the last beat. */
static inline void @NAME@_job_use_interrupt(const @NAME@_bus *bus, bool use) {
    if (!bus->send) @NAME@_bus_write(bus, @PREFIX@_REG_FEED_IRQ, use ? @PREFIX@_FEED_IRQ_WAITING_MASK : 0);
    const uint32_t causes = @PREFIX@_IRQ_ENABLE_DONE_MASK | @PREFIX@_IRQ_ENABLE_ERROR_MASK;
    @NAME@_bus_write(bus, @PREFIX@_REG_IRQ_ENABLE, use ? causes : 0);
}

/* Waits for the job that was started, and takes its answer. */
static inline @NAME@_status @NAME@_job_finish(const @NAME@_bus *bus, const @NAME@_job *job,
    @NAME@_answer *answer) {
    for (unsigned long reads = 0; !@NAME@_job_is_ready(bus); reads++) {
        if (reads > @PREFIX@_MOST_SOLVE_CYCLES(@PREFIX@_SIZE, @PREFIX@_SIZE)) return @PREFIX@_TIMEOUT;
    }
    /* With no job, or after a reset, your own `receive` would wait for ever. */
    const uint32_t begun = @PREFIX@_STATUS_BUSY_MASK | @PREFIX@_STATUS_DONE_MASK;
    if (bus->receive && !(@NAME@_bus_read(bus, @PREFIX@_REG_STATUS) & begun)) return @PREFIX@_TIMEOUT;
    const @NAME@_status verdict = @NAME@_job_verdict(@NAME@_bus_receive(bus), answer);
    if (verdict == @PREFIX@_OK || verdict == @PREFIX@_INFEASIBLE) {
        const int rows = job->rows, columns = job->columns;
        answer->total = @NAME@_bus_receive(bus);
        for (int row = 0; row < rows; row++) answer->column_of_row[row] = (int)@NAME@_bus_receive_signed(bus);
        if (job->flags & @PREFIX@_JOB_FLAG_PRICES) {
            for (int row = 0; row < rows; row++) answer->row_prices[row] = @NAME@_bus_receive_signed(bus);
            for (int column = 0; column < columns; column++) {
                answer->column_prices[column] = @NAME@_bus_receive_signed(bus);
            }
        }
    }
    const @NAME@_status status = @NAME@_bus_await(bus, 0);
    @NAME@_bus_write(bus, @PREFIX@_REG_STATUS, @PREFIX@_STATUS_DONE_MASK);
    return status == @PREFIX@_OK ? verdict : status;
}

static inline @NAME@_status @NAME@_job_solve(const @NAME@_bus *bus, const @NAME@_job *job,
    @NAME@_answer *answer) {
    const @NAME@_status status = @NAME@_job_start(bus, job);
    return status == @PREFIX@_OK ? @NAME@_job_finish(bus, job, answer) : status;
}

/* ---- Packets in RAM, for a DMA engine */

/* The 32-bit words of `values` values, padded to whole beats. A beat of @NAME@ has 32 bits, and one of
 * @NAME@_solver has @PREFIX@_SOLVER_STREAM_BITS. */
#define @PREFIX@_LINE_WORDS(values, beat_bits) \
    (((values) * @PREFIX@_JOB_VALUE_BITS + (beat_bits) - 1) / (beat_bits) * ((beat_bits) / 32))
/* The words of a job, and the most of its result. */
#define @PREFIX@_JOB_WORDS(rows, columns, beat_bits) \
    (@PREFIX@_LINE_WORDS(@PREFIX@_JOB_HEADER_VALUES, beat_bits) + (rows) * @PREFIX@_LINE_WORDS(columns, beat_bits))
#define @PREFIX@_RESULT_WORDS(rows, columns) (2 + 2 * (rows) + (columns))

static inline uint32_t *@NAME@_job_pack_line(const uint16_t *values, int count, unsigned beat_bits,
    uint32_t *words) {
    const uint32_t *const end = words + @PREFIX@_LINE_WORDS((unsigned)count, beat_bits);
    for (int place = 0; words < end; place += 2) {
        *words++ = @NAME@_job_word(place < count ? values[place] : 0u, place + 1 < count ? values[place + 1] : 0u);
    }
    return words;
}

/* Lays out a job as one packet. Gives its words, or 0 if it is not valid or needs more than `room`. */
static inline size_t @NAME@_job_pack(const @NAME@_job *job, unsigned beat_bits, uint32_t *packet, size_t room) {
    if (!@NAME@_job_is_valid(job) || (beat_bits != 32 && beat_bits != @PREFIX@_SOLVER_STREAM_BITS)) return 0;
    const size_t words = @PREFIX@_JOB_WORDS((size_t)job->rows, (size_t)job->columns, beat_bits);
    if (words > room) return 0;
    const uint16_t header[] = {(uint16_t)job->rows, (uint16_t)job->columns, job->limit, job->flags};
    packet = @NAME@_job_pack_line(header, @PREFIX@_JOB_HEADER_VALUES, beat_bits, packet);
    for (int row = 0; row < job->rows && job->columns > 0; row++) {
        packet = @NAME@_job_pack_line(job->costs + (ptrdiff_t)row * job->stride, job->columns, beat_bits, packet);
    }
    return words;
}

/* Reads the result that a DMA engine has stored. */
static inline @NAME@_status @NAME@_job_unpack(const @NAME@_job *job, const uint32_t *result,
    @NAME@_answer *answer) {
    const @NAME@_status verdict = @NAME@_job_verdict(result[0], answer);
    if (verdict != @PREFIX@_OK && verdict != @PREFIX@_INFEASIBLE) return verdict;
    const int32_t *word = (const int32_t *)result + 2;
    answer->total = result[1];
    for (int row = 0; row < job->rows; row++) answer->column_of_row[row] = (int)*word++;
    if (job->flags & @PREFIX@_JOB_FLAG_PRICES) {
        for (int row = 0; row < job->rows; row++) answer->row_prices[row] = *word++;
        for (int column = 0; column < job->columns; column++) answer->column_prices[column] = *word++;
    }
    return verdict;
}
