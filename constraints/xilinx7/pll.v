    wire feedback;
    wire unbuffered_clk;

    PLLE2_BASE #(
        .CLKIN1_PERIOD(10.0),
        .DIVCLK_DIVIDE(@INPUT_DIVIDER@),
        .CLKFBOUT_MULT(@MULTIPLIER@),
        .CLKOUT0_DIVIDE(@OUTPUT_DIVIDER@)
    ) pll (
        .CLKIN1(board_clk),
        .CLKFBIN(feedback),
        .CLKFBOUT(feedback),
        .CLKOUT0(unbuffered_clk),
        .LOCKED(locked),
        .RST(1'b0),
        .PWRDWN(1'b0)
    );

    BUFG clock_buffer (
        .I(unbuffered_clk),
        .O(clk)
    );
