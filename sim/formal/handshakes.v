// The core keeps the AXI handshake rules, and answers every register access promptly.

module proof (input wire clk);
    `include "host.vh"

    `HOLDS(assert, bvalid, bready, bresp)
    `HOLDS(assert, rvalid, rready, {rdata, rresp})
    `HOLDS(assert, out_valid, out_ready, {out_data, out_last})

    // The transfers that were taken and are not answered yet.
    reg [1:0] addresses, words, reads;
    // The cycles for which the host has waited on the core alone.
    reg [2:0] write_wait, read_wait;
    reg resetting = 0;

    always @(posedge clk) begin
        resetting <= reset;
        addresses <= addresses + (awvalid && awready) - (bvalid && bready);
        words <= words + (wvalid && wready) - (bvalid && bready);
        reads <= reads + (arvalid && arready) - (rvalid && rready);
        write_wait <= awvalid && wvalid && !bvalid ? write_wait + 1 : 0;
        read_wait <= arvalid && !rvalid ? read_wait + 1 : 0;
        if (reset) {addresses, words, reads, write_wait, read_wait} <= 0;
    end

    always @(*) if (was_reset) begin
        if (resetting) assert (!bvalid && !rvalid && !out_valid && !irq);
        // Exactly one response for each request, and none before it.
        assert (addresses == bvalid && words == bvalid);
        assert (reads == rvalid);
        assert (bresp == 0 && rresp == 0);
        assert (write_wait <= 2 && read_wait <= 2);
    end
endmodule
