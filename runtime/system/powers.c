// Computes the table of powers.h when it is first needed, which keeps it out of the executable.
#include "powers.h"

#include <pthread.h>

uint128 neat_system_powers[greatest_power - least_power + 1];
bool neat_system_has_powers;

// Room for 5^324, and for 128 bits that are left of 2^1023 / 5^342.
enum { limb_count = 32 };

static uint128 first_bits(const uint32_t *limbs) {
  int top = limb_count - 1;
  while (limbs[top] == 0) top--;
  uint128 bits = 0;
  for (int i = top; i > top - 4; i--) bits = bits << 32 | (i >= 0 ? limbs[i] : 0);
  int spare = __builtin_clz(limbs[top]);
  uint64_t following = top >= 4 ? limbs[top - 4] : 0;
  return bits << spare | following >> (32 - spare);
}

// Powers of five have the same bits as those of ten.
static void compute_powers(void) {
  uint32_t rising[limb_count] = {1}, falling[limb_count] = {[limb_count - 1] = 1u << 31};
  for (int power = 0; power <= greatest_power; power++) {
    neat_system_powers[power - least_power] = first_bits(rising);
    uint64_t carry = 0;
    for (int i = 0; i < limb_count; i++, carry >>= 32) rising[i] = carry += rising[i] * 5ull;
  }
  for (int power = -1; power >= least_power; power--) {
    uint64_t rest = 0;
    for (int i = limb_count - 1; i >= 0; i--, rest %= 5) {
      rest = rest << 32 | falling[i];
      falling[i] = rest / 5;
    }
    neat_system_powers[power - least_power] = first_bits(falling);
  }
  __atomic_store_n(&neat_system_has_powers, true, __ATOMIC_RELEASE);
}

void neat_system_compute_powers(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, compute_powers);
}
