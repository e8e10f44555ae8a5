    SB_PLL40_PAD #(
        .FEEDBACK_PATH("SIMPLE"),
        .DIVR(4'd@INPUT_DIVIDER@ - 4'd1),
        .DIVF(7'd@MULTIPLIER@ - 7'd1),
        .DIVQ(3'd@OUTPUT_SHIFT@),
        .FILTER_RANGE(3'd1)
    ) pll (
        .PACKAGEPIN(board_clk),
        .PLLOUTGLOBAL(clk),
        .LOCK(locked),
        .RESETB(1'b1),
        .BYPASS(1'b0)
    );
