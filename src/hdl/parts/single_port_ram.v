reg [@MSB@:0] memory [0:@LAST@];

always @(posedge clk) begin
    if (write) begin
        memory[address] <= write_data;
    end else begin
        read_data <= memory[address];
    end
end
