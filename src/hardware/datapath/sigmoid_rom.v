// A table this small is faster in logic, and leaves the block RAMs to the costs.
reg [@MSB@:0] entry;

always @(*) begin
    (* rom_style = "logic" *)
    case (index)
@ENTRIES@
    endcase
end

always @(posedge clk) begin
    activation <= entry;
end
