// Two different cores in one design, the stream of one feeding the other: no name may clash.

`timescale 1ns / 1ps

module two_cores (
    input  wire clk, reset,
    input  wire [7:0] address,
    input  wire [31:0] wdata, in_data,
    input  wire [1:0] awvalid, wvalid, arvalid,
    input  wire in_valid, in_last, out_ready,
    output wire [1:0] awready, wready, bvalid, arready, rvalid, irq,
    output wire [3:0] bresp, rresp,
    output wire [63:0] rdata,
    output wire [31:0] out_data,
    output wire in_ready, out_valid, out_last
);
    wire [31:0] link_data;
    wire link_valid, link_ready, link_last;

    left left_core (
        .clk(clk), .reset(reset), .irq(irq[0]),
        .s_axil_awaddr(address), .s_axil_awvalid(awvalid[0]), .s_axil_awready(awready[0]),
        .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), .s_axil_wvalid(wvalid[0]), .s_axil_wready(wready[0]),
        .s_axil_bresp(bresp[1:0]), .s_axil_bvalid(bvalid[0]), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arvalid(arvalid[0]), .s_axil_arready(arready[0]),
        .s_axil_rdata(rdata[31:0]), .s_axil_rresp(rresp[1:0]), .s_axil_rvalid(rvalid[0]), .s_axil_rready(1'b1),
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
        .m_axis_tdata(link_data), .m_axis_tvalid(link_valid), .m_axis_tready(link_ready), .m_axis_tlast(link_last)
    );

    right right_core (
        .clk(clk), .reset(reset), .irq(irq[1]),
        .s_axil_awaddr(address), .s_axil_awvalid(awvalid[1]), .s_axil_awready(awready[1]),
        .s_axil_wdata(wdata), .s_axil_wstrb(4'hf), .s_axil_wvalid(wvalid[1]), .s_axil_wready(wready[1]),
        .s_axil_bresp(bresp[3:2]), .s_axil_bvalid(bvalid[1]), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arvalid(arvalid[1]), .s_axil_arready(arready[1]),
        .s_axil_rdata(rdata[63:32]), .s_axil_rresp(rresp[3:2]), .s_axil_rvalid(rvalid[1]), .s_axil_rready(1'b1),
        .s_axis_tdata(link_data), .s_axis_tvalid(link_valid), .s_axis_tready(link_ready), .s_axis_tlast(link_last),
        .m_axis_tdata(out_data), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last)
    );
endmodule
