# Arty A7-35: xc7a35ticsg324-1L. RX and TX are from the FPGA's side. Not run in Vivado.
set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports board_clk]
set_property -dict {PACKAGE_PIN A9 IOSTANDARD LVCMOS33} [get_ports uart_rx]
set_property -dict {PACKAGE_PIN D10 IOSTANDARD LVCMOS33} [get_ports uart_tx]
set_property -dict {PACKAGE_PIN C2 IOSTANDARD LVCMOS33} [get_ports button]
set_property -dict {PACKAGE_PIN H5 IOSTANDARD LVCMOS33} [get_ports ready_led]
set_property -dict {PACKAGE_PIN J5 IOSTANDARD LVCMOS33} [get_ports link_led]

set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]

# The core's clock follows from this one through the PLL.
create_clock -name board_clk -period 10.000 [get_ports board_clk]
set_false_path -from [get_ports {uart_rx button}]
set_false_path -to [get_ports {uart_tx ready_led link_led}]
