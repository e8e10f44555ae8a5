// Self-checking testbench for @NAME@.
//
// Replays a file of test vectors from the bit-exact model: bus transactions, and every row sum,
// column sum and potential of every iteration. Where the core has a solver, they also hold jobs, with
// their results and cycles. It stalls each channel at random. It ends with PASS, or with FAIL and
// $fatal at the first mismatch, X or time-out.
//
//     +vectors=FILE    the vectors; @NAME@_vectors.txt by default
//     +vcd=FILE        also write a waveform

`timescale 1ns / 1ps
`default_nettype none

// Tasks take narrow signals as integers.
// verilator lint_off WIDTH
module @NAME@_tb;
    localparam SIZE = @SIZE@;
    localparam PATIENCE = @PATIENCE@;
    localparam ROW = 0, COLUMN = 1;
    localparam SUM = 0, POTENTIAL = 1;

    reg clk = 0, reset = 0;
    reg [@ADDRESS_BITS@-1:0] awaddr = 0, araddr = 0;
    reg [31:0] wdata = 0, in_data = 0;
    reg [3:0] wstrb = 0;
    reg awvalid = 0, wvalid = 0, bready = 0, arvalid = 0, rready = 0;
    reg in_valid = 0, in_last = 0, out_ready = 0;
    wire [31:0] rdata, out_data;
    wire [1:0] bresp, rresp;
    wire awready, wready, bvalid, arready, rvalid, in_ready, out_valid, out_last, irq;

    @NAME@ dut (
        .clk(clk), .reset(reset), .irq(irq),
        .s_axil_awaddr(awaddr), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
        .s_axil_wdata(wdata), .s_axil_wstrb(wstrb), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
        .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(bready),
        .s_axil_araddr(araddr), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
        .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(rready),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
        .s_axis_tlast(in_last),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready),
        .m_axis_tlast(out_last)
    );

    reg [63:0] cycle = 0, compared = 0, deadline = 0;
    reg [31:0] noise = 1;
    reg stall = 0, out_of_reset = 0, unwritten = 0, failed = 0;
    // Which handshakes the latest clock edge completed, and what they carried.
    reg aw_done, w_done, b_done, ar_done, r_done, in_done, out_done, got_last;
    reg [31:0] got_register, got_beat;
    // This iteration's sums and potentials, and which of them are still due.
    reg [31:0] expected [0:4*SIZE-1];
    reg [4*SIZE-1:0] due = 0;
    integer outstanding = 0;
    integer file, version;

    // ---- Verdicts

    task fail;
        begin
            failed = 1;
            $display("Compared %0d values in %0d cycles", compared, cycle);
            $fatal(1);
        end
    endtask

    task complain(input [8*48-1:0] what);
        if (!failed) begin
            $display("FAIL cycle %0d: %0s", cycle, what);
            fail;
        end
    endtask

    task compare(input [8*20-1:0] signal, input integer index, input [31:0] found, input [31:0] wanted);
        begin
            compared = compared + 1;
            if (found !== wanted && !failed) begin
                $write("FAIL cycle %0d: %0s", cycle, signal);
                if (index >= 0) $write("[%0d]", index);
                $display(" is 0x%h in hardware, 0x%h in the model", found, wanted);
                fail;
            end
        end
    endtask

    function [8*20-1:0] register_name(input [31:0] address);
        case (address)
            @REGISTER_NAMES@
            default: register_name = "unmapped register";
        endcase
    endfunction

    // ---- The clock, and what is checked in every cycle

    task arrive(input side, input quantity, input integer index, input [31:0] value);
        integer slot;
        begin
            slot = 4 * index + 2 * side + quantity;
            if (index < SIZE && due[slot] === 1'b1) begin
                due[slot] = 0;
                outstanding = outstanding - 1;
                case ({side, quantity})
                    2'b00: compare("row_sum", index, value, expected[slot]);
                    2'b01: compare("row_potential", index, value, expected[slot]);
                    2'b10: compare("column_sum", index, value, expected[slot]);
                    2'b11: compare("column_potential", index, value, expected[slot]);
                endcase
            end else begin
                complain("a sum or a potential is not due");
            end
        end
    endtask

    task watch(input side, input integer unit, input integer units,
               input summed, input [31:0] sum_address, input [31:0] sum,
               input moved, input [31:0] potential_address, input signed [@POTENTIAL_BITS@-1:0] potential);
        begin
            if (summed !== 1'b0) arrive(side, SUM, sum_address * units + unit, sum);
            if (moved !== 1'b0) arrive(side, POTENTIAL, potential_address * units + unit, potential);
        end
    endtask

    always @(posedge clk) begin
        if (out_of_reset && !reset) begin
            if (^{awready, wready, bvalid, arready, rvalid, in_ready, out_valid, irq} === 1'bx)
                complain("a handshake output or irq is X");
            if ((bvalid && bresp !== 2'b00) || (rvalid && rresp !== 2'b00))
                complain("a response is not OKAY");
            if (unwritten && (in_ready || out_valid || irq))
                complain("the core is not at rest after its reset");
            if (outstanding != 0) begin
                @WATCHES@
            end
        end
    end

    // A sigmoid ROM keeps its last entry when its index is X, which would hide a word of memory
    // that was never written.
    @INDEX_WATCHES@

    task count_cycle;
        begin
            cycle = cycle + 1;
            noise = noise ^ (noise << 13);
            noise = noise ^ (noise >> 17);
            noise = noise ^ (noise << 5);
            stall = noise[1:0] == 0;
        end
    endtask

    task tick;
        begin
            #4;
            {aw_done, w_done, b_done} = {awvalid & awready, wvalid & wready, bvalid & bready};
            {ar_done, r_done, got_register} = {arvalid & arready, rvalid & rready, rdata};
            {in_done, out_done} = {in_valid & in_ready, out_valid & out_ready};
            {got_beat, got_last} = {out_data, out_last};
            #1 clk = 1;
            #5 clk = 0;
            count_cycle;
        end
    endtask

    task tick_awaiting(input [8*48-1:0] complaint);
        begin
            if (cycle >= deadline) complain(complaint);
            tick;
        end
    endtask

    // ---- Bus transactions. Data is X while it is not valid, so that using it then shows.

    task write(input [31:0] address, input [31:0] value, input [3:0] strobes);
        reg address_left, data_left;
        begin
            {address_left, data_left, b_done, unwritten} = 4'b1100;
            while (!b_done && !failed) begin
                awvalid = address_left && (awvalid || !stall);
                wvalid = data_left && (wvalid || noise[3:2] != 0);
                awaddr = awvalid ? address : 'bx;
                {wdata, wstrb} = wvalid ? {value, strobes} : 36'bx;
                // A run's first sums must not pass while its response waits.
                bready = noise[4] || cycle + PATIENCE > deadline + 8;
                if (bvalid && (address_left || data_left)) complain("a response came before its write");
                tick_awaiting("time-out in a write");
                address_left = address_left && !aw_done;
                data_left = data_left && !w_done;
            end
            {awvalid, wvalid, bready} = 0;
        end
    endtask

    task read(input [31:0] address, input [31:0] wanted);
        begin
            {arvalid, araddr, r_done} = {1'b1, address[@ADDRESS_BITS@-1:0], 1'b0};
            while (!r_done && !failed) begin
                rready = noise[4];
                if (rvalid && arvalid) complain("a response came before its read");
                tick_awaiting("time-out in a read");
                if (ar_done) {arvalid, araddr} = {1'b0, {@ADDRESS_BITS@{1'bx}}};
            end
            rready = 0;
            compare(register_name(address), -1, got_register, wanted);
        end
    endtask

    task send(input integer place, input [31:0] value, input last);
        begin
            deadline = cycle + PATIENCE;
            // Further stalls would only slow a large matrix down.
            while (stall && place < 1024) tick;
            {in_valid, in_data, in_last, in_done} = {1'b1, value, last, 1'b0};
            while (!in_done && !failed) tick_awaiting("time-out waiting for s_axis_tready");
            {in_valid, in_data, in_last} = {1'b0, 33'bx};
        end
    endtask

    task receive(input integer place, input [31:0] wanted, input last);
        begin
            deadline = cycle + PATIENCE;
            out_done = 0;
            while (!out_done && !failed) begin
                // A receiver may wait for TVALID, so the core must not wait for TREADY.
                out_ready = !stall && (out_valid || place % 2 == 1);
                tick_awaiting("time-out waiting for m_axis_tvalid");
            end
            out_ready = 0;
            compare("m_axis_tdata", place, got_beat, wanted);
            compare("m_axis_tlast", place, got_last, last);
        end
    endtask

    // ---- The vector file

    task take(output [31:0] number);
        integer items;
        begin
            items = $fscanf(file, "%h", number);
            if (items != 1) complain("the vectors end early");
        end
    endtask

    task take_updates(input side, input integer count);
        integer index, slot;
        reg [31:0] number;
        for (index = 0; index < 2 * count; index = index + 1) begin
            slot = 4 * (index / 2) + 2 * side + index % 2;
            take(number);
            expected[slot] = number;
            due[slot] = 1;
            outstanding = outstanding + 1;
        end
    endtask

@SOLVER@    // ---- The replay

    reg [8*256-1:0] path;
    reg [8*16-1:0] step;
    reg [31:0] first, second, third, features;
    integer beat, items;

    initial begin
        if ($value$plusargs("vcd=%s", path)) begin
            $dumpfile(path);
            $dumpvars(0, dut@SOLVER_WAVES@);
        end
        if (!$value$plusargs("vectors=%s", path)) path = "@NAME@_vectors.txt";
        file = $fopen(path, "r");
        if (file == 0) complain("cannot open the vectors");
        items = $fscanf(file, "%s %h %h %h", step, first, second, third);
        if (step != "wangnet-vectors" || first < 1 || first > 3) complain("these are not vectors of version @VERSION@");
        // Version 1 has no FEATURES.
        features = 32'h@FEATURES@;
        if (first != 1) take(features);
        version = first;
        if (second != 32'h@GEOMETRY@ || third != 32'h@BUILD@ || features != 32'h@FEATURES@)
            complain("the vectors are for another core");

        while (step != "E" && !failed) begin
            step = 0;
            items = $fscanf(file, "%s", step);
            deadline = cycle + PATIENCE;
            case (step)
                "X": begin
                    reset = 1;
                    tick;
                    {reset, out_of_reset, unwritten} = 3'b011;
                end
                "W": begin
                    take(first); take(second); take(third);
                    write(first, second, third);
                end
                "R": begin
                    take(first); take(second);
                    read(first, second);
                end
                "S": begin
                    take(first); take(second);
                    for (beat = 0; beat < second && !failed; beat = beat + 1) begin
                        take(third);
                        send(beat, third, first != 0 && beat + 1 == second);
                    end
                end
                "G": begin
                    take(first);
                    for (beat = 0; beat < first && !failed; beat = beat + 1) begin
                        take(second);
                        receive(beat, second, beat + 1 == first);
                    end
                end
                "T": begin
                    take(first); take(second); take(third);
                    take_updates(ROW, second);
                    take_updates(COLUMN, third);
                    deadline = cycle + first;
                    while (outstanding != 0 && !failed) tick_awaiting("time-out waiting for an iteration");
                end
                "A": begin
                    take(first);
                    // The interrupt of the previous command takes a cycle to fall.
                    tick;
                    deadline = cycle + first;
                    while (!irq && !failed) tick_awaiting("time-out waiting for irq");
                end
                "Q": begin
                    take(first);
                    for (beat = 0; beat < first; beat = beat + 1) tick;
                    compare("irq", -1, irq, 0);
                end
                "V": begin
                    take(first);
                    deadline = cycle + first;
                    while (!out_valid && !failed) tick_awaiting("time-out waiting for m_axis_tvalid");
                end
                @SOLVER_STEPS@"E": begin
                    if (out_valid || bvalid || rvalid) complain("the core has more to say");
                end
                default: complain("the vectors end early, or have an unknown step");
            endcase
        end

        if (!failed) begin
            $display("Compared %0d values in %0d cycles", compared, cycle);
            if (path == "@NAME@_vectors.txt")
                $display("@COVERAGE@");
            $display("PASS");
        end
        $finish;
    end
endmodule

`default_nettype wire
