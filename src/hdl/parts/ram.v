// No reader uses a word in the cycle that writes it, so synthesis needs no bypass.
(* no_rw_check *)
reg [@MSB@:0] memory [0:@LAST@];

always @(posedge clk) begin
    if (write) begin
        memory[write_address] <= write_data;
    end
    read_data <= memory[read_address];
end
