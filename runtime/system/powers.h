// Powers of ten to 128 bits, for decimals in both directions.
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef unsigned __int128 uint128;

enum { least_power = -342, greatest_power = 324, last_exact_power = 55 };

extern uint128 neat_system_powers[greatest_power - least_power + 1];
extern bool neat_system_has_powers;
void neat_system_compute_powers(void);

// The first 128 bits, rounded down.
static inline uint128 power_of_ten(int power) {
  if (!__atomic_load_n(&neat_system_has_powers, __ATOMIC_ACQUIRE)) neat_system_compute_powers();
  return neat_system_powers[power - least_power];
}

// floor(log2(10^power))
static inline int binary_exponent(int power) { return power * 1741647 >> 19; }

// The upper 128 bits of the product.
static inline uint128 multiply(uint128 wide, uint64_t factor) {
  return (wide >> 64) * factor + ((uint128)(uint64_t)wide * factor >> 64);
}

// Rounds off the last `dropped` bits of the product with a power, which is too small by less than 2.
// False if that leaves the direction in doubt.
static inline bool round_product(uint128 product, int dropped, uint64_t *rounded) {
  uint128 half = (uint128)1 << (dropped - 1), rest = product & (2 * half - 1);
  *rounded = (uint64_t)(product >> dropped) + (rest > half);
  return half - rest > 2;
}
