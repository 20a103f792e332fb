// restarts WEIGHT POINTS MOVES RESTARTS < blocks
//
// Looks hard for one cut. The best cuts are narrow peaks, often near a union of blocks or its complement,
// so many short searches start from there.
#include "cut.hpp"

int main(int, char** words) {
    int size = atoi(words[2]), points = 0, most = 0;
    auto blocks = read_blocks(points);
    Random random(0);
    Cut cut(blocks, points, atoi(words[1]));
    const std::vector<int> unbarred(points);
    for (int restart = 0; restart < atoi(words[4]); restart++) {
        char inside = random.below(4) ? '0' : '1';
        std::string start(points, '0' + '1' - inside);
        auto fresh = [&](const Block& block) {
            return std::count_if(block.begin(), block.end(), [&](int point) { return start[point] != inside; });
        };
        int choices = 1 << random.below(9), wanted = inside == '1' ? size : points - size;
        while (std::count(start.begin(), start.end(), inside) < wanted - int(blocks[0].size()) / 2) {
            Block chosen = random.pick(blocks);
            for (int choice = 1; choice < choices; choice++)
                if (Block other = random.pick(blocks); fresh(other) > fresh(chosen)) chosen = other;
            for (int point : chosen) start[point] = inside;
        }
        cut.become(start);
        while (cut.size != size) cut.flip_best(cut.size > size ? '1' : '0', unbarred, 0, random);
        cut.improve(atoi(words[3]), random);
        if (cut.whole > most) print_cut(most = cut.whole, cut.kept);
    }
}
