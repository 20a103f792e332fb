// cuts WEIGHT FEWEST_BLOCKS MOST_BLOCKS MOVES START < blocks
//
// For each number of points, looks for the points in which the most blocks keep WEIGHT of theirs.
// It starts from the first START points.
#include "cut.hpp"

int main(int, char** words) {
    int weight = atoi(words[1]), moves = atoi(words[4]), points = 0;
    Range wanted{atoi(words[2]), atoi(words[3])};
    auto blocks = read_blocks(points);
    int count = blocks.size();
    Random random(0);
    Cut cut(blocks, points, weight);
    std::vector<std::pair<int, std::string>> best(points + 1, {-1, ""});
    auto improve = [&] {
        auto& [most, kept] = best[cut.size];
        if (wanted.holds(std::max(most, cut.whole))) cut.improve(moves, random);
        if (cut.whole > most) most = cut.whole, kept = cut.kept;
        cut.become(kept);
    };
    const std::vector<int> unbarred(points);
    for (int point = 0; point < atoi(words[5]); point++) cut.flip(point);
    // Down, up and down again, so that a good cut helps its neighbours on both sides.
    for (char state : {'1', '0', '1'})
        do improve();
        while ((state == '1' ? cut.whole >= wanted.least : cut.whole <= wanted.most && cut.whole < count) &&
               cut.flip_best(state, unbarred, 0, random) >= 0);
    for (auto& [whole, kept] : best)
        if (wanted.holds(whole)) print_cut(whole, kept);
}
