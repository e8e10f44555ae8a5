// A saturating adder gives the nearest value to the exact result, and flags it if that differs.
//
// Macros: MODULE; LEFT_BITS and RIGHT_BITS; SIGNED and SUBTRACTS, each 0 or 1.

module proof (
    input wire clk,
    input wire [`LEFT_BITS-1:0] left,
    input wire [`RIGHT_BITS-1:0] right
);
    localparam signed [31:0] HIGHEST = (1 << (`LEFT_BITS - `SIGNED)) - 1;
    localparam signed [31:0] LOWEST = `SIGNED ? -HIGHEST - 1 : 0;

    wire [`LEFT_BITS-1:0] result;
    wire overflow;
    `MODULE dut (.clk(clk), .left(left), .right(right), .result(result), .overflow(overflow));

    wire signed [31:0] left_value = $signed({`SIGNED && left[`LEFT_BITS-1], left});
    wire signed [31:0] right_value = $signed({`SIGNED && right[`RIGHT_BITS-1], right});
    wire signed [31:0] value = $signed({`SIGNED && result[`LEFT_BITS-1], result});

    reg signed [31:0] exact;
    reg filled = 0;
    always @(posedge clk) begin
        exact <= `SUBTRACTS ? left_value - right_value : left_value + right_value;
        filled <= 1;
    end

    always @(*) if (filled) begin
        assert (value == (exact > HIGHEST ? HIGHEST : exact < LOWEST ? LOWEST : exact));
        assert (overflow == (value != exact));
    end
endmodule
