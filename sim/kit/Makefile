# make sim          runs the self-checking testbench in Icarus; fails on a mismatch, an X or a time-out
# make sim VCD=F    also writes a waveform
# make lint         runs Verilator's linter

NAME := @NAME@
VECTORS ?= $(NAME)_vectors.txt

.PHONY: sim lint clean

# The core is compiled each time, so that what is tested is the file as it stands.
sim:
	iverilog -g2005 -s $(NAME)_tb -o $(NAME)_tb.vvp $(NAME)_tb.v $(NAME).v
	vvp -n $(NAME)_tb.vvp '+vectors=$(VECTORS)' $(if $(VCD),'+vcd=$(VCD)') | tee $(NAME)_tb.log
	@grep -qx PASS $(NAME)_tb.log

lint:
	verilator --lint-only -Wall -Wno-DECLFILENAME --top-module $(NAME) $(NAME).v

clean:
	rm -f $(NAME)_tb.vvp $(NAME)_tb.log
