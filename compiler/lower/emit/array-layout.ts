// The block behind an array is {count, capacity, used, elements...}: `struct block` in core.h.

export const capacityOffset = 8;
export const usedOffset = 16;
export const arrayHeader = 24;
