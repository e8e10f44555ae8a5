// Stands in for the board's logic, so that @NAME@_solver can be timed by itself. Every port of the
// solver has a register, and all of them reach a pin, so synthesis can remove nothing.
module @NAME@_system (
    input  wire clk,
    input  wire locked,
    input  wire button,
    input  wire uart_rx,
    output wire uart_tx,
    output wire ready_led,
    output wire link_led
);
    reg [@INPUT_BITS@-1:0] inputs;
    wire [@OUTPUT_BITS@-1:0] outputs;
    reg [@OUTPUT_BITS@-1:0] captured, folded;

    @NAME@_solver accelerator (
        .clk(clk),
        @CONNECTIONS@
    );

    always @(posedge clk) begin
        // Without the enable, synthesis could merge a register of the solver's with the next of these.
        if (button) inputs <= {inputs[@INPUT_BITS@-2:0], uart_rx};
        captured <= outputs;
        folded <= (folded >> 1) ^ captured;
    end

    assign uart_tx = folded[0];
    assign ready_led = locked;
    assign link_led = 1'b0;
endmodule
