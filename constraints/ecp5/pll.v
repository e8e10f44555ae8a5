    (* FREQUENCY_PIN_CLKI = "25", FREQUENCY_PIN_CLKOP = "@MHZ@" *)
    (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
    EHXPLLL #(
        .FEEDBK_PATH("CLKOP"),
        .CLKI_DIV(@INPUT_DIVIDER@),
        .CLKFB_DIV(@MULTIPLIER@),
        .CLKOP_DIV(@OUTPUT_DIVIDER@),
        .CLKOP_CPHASE(@OUTPUT_DIVIDER@ / 2),
        .CLKOP_ENABLE("ENABLED")
    ) pll (
        .CLKI(board_clk),
        .CLKFB(clk),
        .CLKOP(clk),
        .LOCK(locked),
        .RST(1'b0),
        .STDBY(1'b0)
    );
