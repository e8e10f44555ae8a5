    // ---- @NAME@_solver. It has a clock of its own, so that the idle module costs no time.

    localparam STREAM_BITS = @STREAM_BITS@;
    localparam RESULT_WORDS = @LONGEST_BATCH@ * (3 * SIZE + 2);

    reg solver_clk = 0, solver_reset = 0, solver_was_reset = 0;
    reg [STREAM_BITS-1:0] job_data = 0;
    reg job_valid = 0, job_last = 0, result_ready = 0;
    wire [31:0] result_data;
    wire job_ready, result_valid, result_last;

    @NAME@_solver solver (
        .clk(solver_clk), .reset(solver_reset),
        .s_axis_tdata(job_data), .s_axis_tvalid(job_valid), .s_axis_tready(job_ready),
        .s_axis_tlast(job_last),
        .m_axis_tdata(result_data), .m_axis_tvalid(result_valid), .m_axis_tready(result_ready),
        .m_axis_tlast(result_last)
    );

    // The words that this step expects, each below its TLAST.
    reg [32:0] results [0:RESULT_WORDS-1];
    integer awaited, received, jobs_left, words_left;
    reg result_waits = 0;
    reg [63:0] job_cycles;

    task solver_tick;
        begin
            #4;
            if (!solver_reset) begin
                if (^{job_ready, result_valid} === 1'bx) complain("a handshake output of the solver is X");
                if (result_waits && {result_valid, result_data, result_last} !== {1'b1, got_beat, got_last})
                    complain("the solver took a beat back");
            end
            {in_done, out_done} = {job_valid & job_ready, result_valid & result_ready};
            {got_beat, got_last} = {result_data, result_last};
            result_waits = !solver_reset && result_valid && !result_ready;
            #1 solver_clk = 1;
            #5 solver_clk = 0;
            count_cycle;
        end
    endtask

    task reset_solver;
        begin
            {solver_reset, job_valid} = 2'b10;
            solver_tick;
            {solver_reset, solver_was_reset} = 2'b01;
            if (result_valid !== 1'b0) complain("the solver is not at rest after its reset");
        end
    endtask

    task take_results(input integer count);
        reg [31:0] length, word;
        repeat (count) begin
            take(length);
            if (length > RESULT_WORDS - awaited) complain("the results are too long for this core");
            while (length != 0 && !failed) begin
                take(word);
                length = length - 1;
                results[awaited] = {length == 0, word};
                awaited = awaited + 1;
            end
        end
    endtask

    task offer_beat;
        reg [STREAM_BITS-1:0] data;
        reg [31:0] word;
        begin
            if (words_left == 0) begin
                take(word);
                words_left = word;
                jobs_left = jobs_left - 1;
            end
            repeat (STREAM_BITS / 32) begin
                take(word);
                data = {word, data} >> 32;
                words_left = words_left - 1;
            end
            job_data = data;
            {job_valid, job_last} = {1'b1, words_left == 0};
        end
    endtask

    // One cycle of both streams. Light and heavy stalls take turns.
    task move_beats(input stalls);
        reg sender_stalls, receiver_stalls;
        begin
            sender_stalls = stalls && (cycle[6] ? stall : !stall);
            // A receiver may wait for TVALID, so the solver must not wait for TREADY.
            receiver_stalls = stalls && (cycle[7] ? noise[4] : noise[5:4] != 0 || !result_valid);
            if (!job_valid && !sender_stalls && (words_left != 0 || jobs_left != 0)) offer_beat;
            result_ready = !receiver_stalls;
            solver_tick;
            if (in_done || job_cycles != 0) job_cycles = job_cycles + 1;
            if (in_done) {job_valid, job_data, job_last} = {1'b0, {STREAM_BITS + 1{1'bx}}};
        end
    endtask

    task exchange(input integer count, input stalls, input [63:0] limit);
        integer place;
        begin
            take_results(count);
            jobs_left = count;
            place = 0;
            deadline = cycle + limit;
            while (received < awaited && !failed) begin
                if (cycle >= deadline) complain("time-out waiting for a result");
                move_beats(stalls);
                if (out_done) begin
                    compare("result_tdata", place, got_beat, results[received][31:0]);
                    compare("result_tlast", place, got_last, results[received][32]);
                    place = got_last ? 0 : place + 1;
                    received = received + 1;
                end
            end
            if (job_valid || words_left != 0 || jobs_left != 0) complain("a result came before its job's end");
        end
    endtask

    task job_step(input [7:0] letter);
        reg [31:0] cycles, count;
        begin
            if (!solver_was_reset) reset_solver;
            {awaited, received, words_left} = 0;
            job_cycles = 0;
            take(cycles);
            if (letter == "K") begin
                jobs_left = 1;
                repeat (cycles) move_beats(0);
                while ((words_left != 0 || jobs_left != 0) && !failed) offer_beat;
                reset_solver;
            end else begin
                count = 1;
                if (letter == "B") take(count);
                // A late result says more than a time-out would.
                exchange(count, letter == "B", letter == "B" ? cycles : 2 * cycles + PATIENCE);
                // In version 2 they are an upper bound.
                if (version == 2 && job_cycles < cycles) job_cycles = cycles;
                if (letter == "J") compare("the job's cycles", -1, job_cycles, cycles);
            end
        end
    endtask

