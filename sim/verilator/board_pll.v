// Stands in for the iCE40's PLL: the clock passes through, and lock comes after a few cycles.
// verilator lint_off UNUSED
module SB_PLL40_PAD #(
    parameter FEEDBACK_PATH = "",
    parameter [3:0] DIVR = 0,
    parameter [6:0] DIVF = 0,
    parameter [2:0] DIVQ = 0,
    parameter [2:0] FILTER_RANGE = 0
) (
    input  wire PACKAGEPIN,
    input  wire RESETB,
    input  wire BYPASS,
    output wire PLLOUTGLOBAL,
    output wire LOCK
);
    reg [15:0] settling = 0;

    always @(posedge PACKAGEPIN) settling <= {settling[14:0], 1'b1};

    assign PLLOUTGLOBAL = PACKAGEPIN;
    assign LOCK = settling[15];
endmodule
