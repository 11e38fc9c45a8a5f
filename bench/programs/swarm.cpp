#include <cmath>
#include <cstdio>
#include <vector>
#include "support/dice.h"

struct Vec3 {
    float x = 0, y = 0, z = 0;
    Vec3 operator-(Vec3 b) const { return {x - b.x, y - b.y, z - b.z}; }
    Vec3 operator*(float s) const { return {x * s, y * s, z * s}; }
    void operator+=(Vec3 b) { x += b.x, y += b.y, z += b.z; }
};

struct Body {
    Vec3 position, velocity;
    float mass;
};

static float dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static void advance(std::vector<Body>& bodies, float time) {
    for (Body& body : bodies) {
        Vec3 pull;
        for (const Body& other : bodies) {
            Vec3 offset = other.position - body.position;
            float squared = dot(offset, offset) + 0.5f;
            pull += offset * (other.mass / (squared * std::sqrt(squared)));
        }
        body.velocity += pull * time;
    }
    for (Body& body : bodies) body.position += body.velocity * time;
}

int main() {
    Dice dice{9};
    std::vector<Body> bodies(500);
    for (Body& body : bodies) {
        body.position = {float(dice.below(100)), float(dice.below(100)), float(dice.below(100))};
        body.mass = 1 + dice.below(9);
    }
    for (int i = 0; i < 600; i++) advance(bodies, 0.015625f);
    Vec3 centre;
    for (const Body& body : bodies) centre += body.position;
    printf("%f %f %f\n", centre.x, centre.y, centre.z);
}
