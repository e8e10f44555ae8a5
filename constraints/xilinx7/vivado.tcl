# Builds @NAME@.bit for the Arty A7-35:  vivado -mode batch -source vivado.tcl
#
# This script has not been run in Vivado. The sources have been checked with Yosys synth_xilinx.

cd [file dirname [file normalize [info script]]]
read_verilog {@NAME@.v @NAME@_board.v}
read_xdc arty-a7-35.xdc

synth_design -top @NAME@_board -part xc7a35ticsg324-1L
opt_design
place_design
phys_opt_design
route_design
report_utilization -file utilization.txt
report_timing_summary -file timing.txt

if {[get_property SLACK [get_timing_paths -setup -max_paths 1]] < 0} {
    puts "Timing is not met at @MHZ@ MHz: see timing.txt, and lower --clock-mhz."
    exit 1
}
write_bitstream -force @NAME@.bit
