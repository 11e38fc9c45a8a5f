import std.math : sqrt;
import std.stdio;
import support.dice;

struct Vec3 {
    float x = 0, y = 0, z = 0;
    Vec3 opBinary(string op : "-")(Vec3 b) const { return Vec3(x - b.x, y - b.y, z - b.z); }
    Vec3 opBinary(string op : "*")(float s) const { return Vec3(x * s, y * s, z * s); }
    void opOpAssign(string op : "+")(Vec3 b) { x += b.x; y += b.y; z += b.z; }
}

struct Body {
    Vec3 position, velocity;
    float mass;
}

float dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

void advance(Body[] bodies, float time) {
    foreach (ref one; bodies) {
        Vec3 pull;
        foreach (ref other; bodies) {
            Vec3 offset = other.position - one.position;
            float squared = dot(offset, offset) + 0.5f;
            pull += offset * (other.mass / (squared * sqrt(squared)));
        }
        one.velocity += pull * time;
    }
    foreach (ref one; bodies) one.position += one.velocity * time;
}

void main() {
    auto dice = Dice(9);
    auto bodies = new Body[500];
    foreach (ref one; bodies) {
        one.position = Vec3(dice.below(100), dice.below(100), dice.below(100));
        one.mass = 1 + dice.below(9);
    }
    foreach (_; 0 .. 600) advance(bodies, 0.015625f);
    Vec3 centre;
    foreach (one; bodies) centre += one.position;
    writefln("%f %f %f", centre.x, centre.y, centre.z);
}
