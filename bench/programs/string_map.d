import std.conv : text;
import std.stdio;
import support.dice;

struct Request {
    string path;
    int outcome;
}

void main() {
    static immutable folders = ["news", "shop/items", "users/profiles/public", "a"];
    auto dice = Dice(16);
    string[] paths;
    foreach (id; 0 .. 30_000) paths ~= text("/", folders[dice.below(4)], "/", id, ".html");
    int[string] cache;
    long[Request] traffic;
    long hits = 0;
    foreach (time; 0 .. 3_000_000) {
        string path = paths[dice.below(1 + dice.below(30_000))];
        if (path in cache) hits++;
        else cache[path] = time;
        if (time % 4 == 0) cache.remove(paths[dice.below(30_000)]);
        auto request = Request(path, dice.below(3));
        traffic[request] += path.length;
    }
    long failed = 0;
    foreach (request, bytes; traffic) if (request.outcome == 2) failed += bytes;
    writefln("%s hits, %s cached, %s kinds, %s bytes failed",
        hits, cache.length, traffic.length, failed);
}
