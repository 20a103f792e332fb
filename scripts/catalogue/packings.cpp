// packings WEIGHT OVERLAP POINTS_FROM POINTS_TO ORDER_FROM ORDER_TO EFFORT GROUPS SEED
//
// For each of many random groups, packs orbits of blocks by tabu search so that no cell is covered twice.
#include "orbits.hpp"

struct Packing {
    std::vector<Block> starters;
    int blocks = 0;
};

Packing pack(const std::vector<Orbit>& orbits, size_t cells, long effort, Random& random) {
    std::vector<std::vector<int>> covering(cells);
    for (size_t i = 0; i < orbits.size(); i++)
        for (int cell : orbits[i].cells) covering[cell].push_back(i);
    // An orbit's gain is its blocks less those of the chosen orbits that it would push out.
    std::vector<int> gain, owner(cells, -1), chosen;
    std::vector<long> barred_until(orbits.size()), visited(orbits.size());
    for (const auto& orbit : orbits) gain.push_back(orbit.blocks);
    long visit = 0, steps = 0;
    int total = 0;
    auto toggle = [&](int index, int sign) {
        visit++, total += sign * orbits[index].blocks;
        for (int cell : orbits[index].cells) {
            owner[cell] = sign > 0 ? index : -1, steps += covering[cell].size();
            for (int rival : covering[cell])
                if (visited[rival] != visit) visited[rival] = visit, gain[rival] -= sign * orbits[index].blocks;
        }
        if (sign > 0) chosen.push_back(index);
        else std::erase(chosen, index);
    };
    Packing best;
    for (long move = 1; steps < effort && move < 30 * long(orbits.size()); move++) {
        int pick = -1, size = orbits.size(), start = random.below(size);
        for (int offset = 0; offset < size; offset++) {
            int i = start + offset - (start + offset < size ? 0 : size);
            if (barred_until[i] < move && (pick < 0 || gain[i] > gain[pick])) pick = i;
        }
        steps += size;
        if (!random.below(100) && barred_until[start] < move) pick = start;
        if (pick < 0) continue;
        for (int cell : orbits[pick].cells)
            if (int rival = owner[cell]; rival >= 0) toggle(rival, -1), barred_until[rival] = move + 3 + random.below(10);
        toggle(pick, 1), barred_until[pick] = effort;
        if (total > best.blocks) {
            best = {{}, total};
            for (int index : chosen) best.starters.push_back(orbits[index].starter);
        }
    }
    return best;
}

int main(int, char** words) {
    auto number = [&](int index) { return atoi(words[index]); };
    long effort = 1000L * number(7);
    Records records;
    for (int trial = 0; trial < number(8); trial++) {
        Random random(uint64_t(number(9)) << 32 | trial);
        Group group = random_group({number(3), number(4)}, {number(5), number(6)}, random);
        Packing packing;
        // Only a group that comes near the record earns a longer search.
        for (long share : {1, 8, 40}) {
            OrbitFinder finder(group, number(1), number(2));
            auto orbits = finder.find(share * effort, 600 * share, random);
            packing = pack(orbits, finder.cell_orbits(), 2 * share * effort, random);
            int record = records.blocks[group.degree()];
            records.offer(group, packing.starters, packing.blocks);
            if (packing.blocks <= record * (share == 1 ? 0.8 : 0.93) || orbits.size() < 20) break;
        }
    }
}
