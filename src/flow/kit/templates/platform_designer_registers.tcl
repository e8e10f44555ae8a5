axi_interface s_axil axi4lite end \
    {awaddr 8 awprot 3 awvalid 1 wdata 32 wstrb 4 wvalid 1 bready 1 araddr 8 arprot 3 arvalid 1 rready 1} \
    {awready 1 wready 1 bresp 2 bvalid 1 arready 1 rdata 32 rresp 2 rvalid 1}

add_interface irq interrupt end
set_interface_property irq associatedAddressablePoint s_axil
set_interface_property irq associatedClock clock
set_interface_property irq associatedReset reset
add_interface_port irq irq irq Output 1
