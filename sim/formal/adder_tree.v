// An adder tree gives the exact sum of its terms, whatever they are and whatever it held before.
//
// Macros: MODULE; TERMS of BITS bits each; LATENCY.

module proof (input wire clk, input wire [`TERMS*`BITS-1:0] packed_terms);
    // Wide enough that the reference cannot wrap.
    localparam WIDE = `BITS + 8;

    wire [`BITS-1:0] terms [0:`TERMS-1];
    wire [`BITS+$clog2(`TERMS)-1:0] sum;
    `MODULE dut (.clk(clk), .terms(packed_terms), .sum(sum));

    // Solvers are slow to reorder additions bit by bit, and quick to do it word by word. So the proof
    // has two steps: the total equals the terms added in pairs, and the tree equals that.
    localparam LEAVES = 1 << (`LATENCY - 1), PAIRS = `TERMS - LEAVES;
    wire [WIDE-1:0] totals [0:`TERMS], pairs [1:2*LEAVES-1];
    assign totals[0] = 0;

    genvar k;
    for (k = 0; k < `TERMS; k = k + 1) begin
        assign terms[k] = packed_terms[k*`BITS +: `BITS];
        assign totals[k+1] = totals[k] + terms[k];
    end
    for (k = 0; k < PAIRS; k = k + 1) assign pairs[LEAVES+k] = terms[2*k] + terms[2*k+1];
    for (k = PAIRS; k < LEAVES; k = k + 1) assign pairs[LEAVES+k] = terms[PAIRS+k];
    for (k = 1; k < LEAVES; k = k + 1) assign pairs[k] = pairs[2*k] + pairs[2*k+1];

    reg [`LATENCY*WIDE-1:0] history;
    reg [`LATENCY-1:0] filled = 0;
    always @(posedge clk) begin
        history <= {history, pairs[1]};
        filled <= {filled, 1'b1};
    end

    always @(*) begin
        assert (totals[`TERMS] == pairs[1]);
        if (filled[`LATENCY-1]) assert (sum == history[(`LATENCY-1)*WIDE +: WIDE]);
    end
endmodule
