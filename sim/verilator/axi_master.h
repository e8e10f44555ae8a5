// Drives the AXI ports of a core that was Verilated with --prefix Vtop. With WRAPPED, it is NAME_axi.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "Vtop.h"

class AxiMaster {
  public:
    AxiMaster() {
        top.s_axil_awvalid = top.s_axil_wvalid = top.s_axil_arvalid = 0;
        top.s_axis_tvalid = top.m_axis_tready = 0;
        top.s_axil_bready = top.s_axil_rready = 1;
        top.s_axil_wstrb = 0xf;
        clock = 0;
        reset();
    }

    void reset() {
        hold_reset(true);
        tick();
        hold_reset(false);
    }

    uint64_t cycle() const { return cycles; }

    // The level of irq, after some idle cycles.
    bool irq_after(int idle) {
        while (idle-- > 0) tick();
        return top.irq;
    }

    void write(uint32_t address, uint32_t value) {
        top.s_axil_awaddr = address;
        top.s_axil_wdata = value;
        top.s_axil_awvalid = top.s_axil_wvalid = 1;
        await(top.s_axil_awready, "s_axil_awready");
        tick();
        top.s_axil_awvalid = top.s_axil_wvalid = 0;
        await(top.s_axil_bvalid, "s_axil_bvalid");
        tick();
    }

    uint32_t read(uint32_t address) {
        top.s_axil_araddr = address;
        top.s_axil_arvalid = 1;
        await(top.s_axil_arready, "s_axil_arready");
        tick();
        top.s_axil_arvalid = 0;
        await(top.s_axil_rvalid, "s_axil_rvalid");
        const uint32_t value = top.s_axil_rdata;
        tick();
        return value;
    }

    void send(uint32_t word, bool last) {
        top.s_axis_tdata = word;
        top.s_axis_tlast = last;
        top.s_axis_tvalid = 1;
        await(top.s_axis_tready, "s_axis_tready");
        tick();
        top.s_axis_tvalid = 0;
    }

    uint32_t receive() {
        top.m_axis_tready = 1;
        await(top.m_axis_tvalid, "m_axis_tvalid");
        const uint32_t word = top.m_axis_tdata;
        tick();
        top.m_axis_tready = 0;
        return word;
    }

  private:
    // Registers and memories start with random bits, so nothing can lean on zeros.
    struct Context : VerilatedContext {
        Context() {
            randReset(2);
            randSeed(1);
        }
    } context;
    Vtop top{&context};
    uint64_t cycles = 0;

#ifdef WRAPPED
    // The feed has a time-out of its own, which must come first.
    static constexpr int patience = 10000;
    CData& clock = top.aclk;
    void hold_reset(bool held) { top.aresetn = !held; }
#else
    static constexpr int patience = 100;
    CData& clock = top.clk;
    void hold_reset(bool held) { top.reset = held; }
#endif

    void tick() {
        top.eval();
        clock = 1;
        top.eval();
        clock = 0;
        ++cycles;
    }

    void await(const CData& signal, const char* name) {
        for (int waited = 0; !signal; ++waited) {
            if (waited == patience) {
                std::fprintf(stderr, "time-out waiting for %s\n", name);
                std::exit(1);
            }
            tick();
        }
    }
};
