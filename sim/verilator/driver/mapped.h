/* Turns the driver's loads and stores into transfers on the Verilated core. It precedes every source. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
uint32_t mapped_load(uintptr_t address);
void mapped_store(uintptr_t address, uint32_t value);
#ifdef __cplusplus
}
#endif

#define WANGNET_LOAD mapped_load
#define WANGNET_STORE mapped_store
