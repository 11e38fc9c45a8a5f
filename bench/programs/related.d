import std.stdio;
import support.dice;

enum best = 5;

struct Post {
    int[] tags;
    int[best] related;
}

void relate(Post[] posts, int[][] tagged) {
    auto common = new ubyte[posts.length];
    foreach (i, ref post; posts) {
        common[] = 0;
        foreach (tag; post.tags) {
            foreach (other; tagged[tag]) common[other]++;
        }
        common[i] = 0;
        ubyte[best] counts;
        int[best] chosen;
        ubyte least = 0;
        foreach (j, count; common) {
            if (count <= least) continue;
            int place = best - 1;
            for (; place > 0 && counts[place - 1] < count; place--) {
                counts[place] = counts[place - 1];
                chosen[place] = chosen[place - 1];
            }
            counts[place] = count;
            chosen[place] = cast(int) j;
            least = counts[best - 1];
        }
        post.related = chosen;
    }
}

void main() {
    auto dice = Dice(18);
    auto posts = new Post[20_000];
    auto tagged = new int[][100];
    foreach (i, ref post; posts) {
        foreach (_; 0 .. 1 + dice.below(8)) {
            int tag = dice.below(100);
            post.tags ~= tag;
            tagged[tag] ~= cast(int) i;
        }
    }
    relate(posts, tagged);
    long checksum = 0;
    foreach (post; posts) {
        foreach (place, other; post.related) checksum += (place + 1) * other;
    }
    writeln(checksum);
}
