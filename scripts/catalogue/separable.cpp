// separable POSITIVES LIGHTEST HEAVIEST POINTS_FROM POINTS_TO ORDER_FROM ORDER_TO EFFORT GROUPS SEED
//
// For each of many random groups on up to 64 points, joins orbits of blocks for as long as all sets of up to
// POSITIVES blocks have different unions. A block has from LIGHTEST to HEAVIEST points.
#include <bit>

#include "groups.hpp"

using Mask = uint64_t;
using Masks = std::vector<Mask>;

int positives, lightest, heaviest;
long steps;

bool is_a_union(Mask plate, Mask so_far, const Masks& blocks, size_t from, int left) {
    if (plate == so_far) return true;
    for (size_t i = from; left && i < blocks.size(); i++)
        if (steps++, is_a_union(plate, so_far | blocks[i], blocks, i + 1, left - 1)) return true;
    return false;
}

// Whether `x`, with the `others` and up to `left` further positives, gives a plate that can be had without it.
bool is_mimicked(Mask x, Mask others, const Masks& blocks, size_t end, int left) {
    Mask plate = x | others;
    if (plate == others) return true;
    int count = 0;
    for (Mask block : blocks) count += !(block & ~plate);
    steps += 4 + blocks.size() / 16;
    if (count > 1 + positives - left) {  // more than nobody and the positives themselves
        static Masks inside;
        inside.clear(), steps += blocks.size() / 2;
        for (Mask block : blocks)
            if (!(block & ~plate) && block && block != x) inside.push_back(block);
        if (is_a_union(plate, 0, inside, 0, positives)) return true;
    }
    for (size_t i = end; left && i-- > 1;)
        if (blocks[i] != x && is_mimicked(x, others | blocks[i], blocks, i, left - 1)) return true;
    return false;
}

struct Design {
    std::vector<const Masks*> orbits;
    Masks blocks{0};  // the empty block stands for nobody

    void push(const Masks& orbit) { orbits.push_back(&orbit), blocks.insert(blocks.end(), orbit.begin(), orbit.end()); }

    // By symmetry it is enough to try one block of each orbit as the positive that is missed.
    bool try_push(const Masks& orbit) {
        if (std::find(orbits.begin(), orbits.end(), &orbit) != orbits.end()) return false;
        push(orbit), steps += 10 + orbit.size() / 8;
        for (size_t i = orbits.size(); i--;) {
            if (is_mimicked(orbits[i]->front(), 0, blocks, blocks.size(), positives - 1)) {
                orbits.pop_back(), blocks.resize(blocks.size() - orbit.size());
                return false;
            }
        }
        return true;
    }
};

std::vector<Block> random_starters(const Group& group, int count, Random& random) {
    std::vector<Block> starters;
    for (int round = 0; round < 40; round++) {
        auto stabilizer = round % 2 ? group.random_subgroup(100, random) : Permutations{group.elements[0]};
        if (stabilizer.empty()) continue;
        auto parts = point_orbits(stabilizer);
        for (int tries = 0; tries < count / 40; tries++) {
            Block block;
            int weight = heaviest - (lightest < heaviest ? random.below(heaviest - lightest + 1) : 0);
            random.shuffle(parts);
            for (const auto& part : parts)
                if (int(block.size() + part.size()) <= weight) block.insert(block.end(), part.begin(), part.end());
            if (int(block.size()) == weight) starters.push_back(block);
        }
    }
    return starters;
}

// The orbits that keep the guarantee by themselves.
std::vector<Masks> sound_orbits(const Group& group, long effort, Random& random) {
    auto starters = random_starters(group, effort / (heaviest * group.elements.size() + 400), random);
    std::vector<Masks> orbits;
    std::unordered_set<Mask> seen;
    for (const auto& starter : starters) {
        Masks orbit;
        for (const auto& element : group.elements) {
            orbit.push_back(0);
            for (int point : starter) orbit.back() |= Mask(1) << element[point];
        }
        if (!seen.insert(*std::min_element(orbit.begin(), orbit.end())).second) continue;
        if (std::count(orbit.begin(), orbit.end(), orbit[0]) > 1) {
            std::sort(orbit.begin(), orbit.end());
            orbit.erase(std::unique(orbit.begin(), orbit.end()), orbit.end());
        }
        if (Design().try_push(orbit)) orbits.push_back(orbit);
    }
    return orbits;
}

// Again and again: takes an orbit or two out, or forces one in, and fills up greedily.
Design join(const std::vector<Masks>& orbits, long effort, Random& random) {
    std::vector<const Masks*> queue;
    for (const auto& orbit : orbits) queue.push_back(&orbit);
    Design best, current;
    long end = steps + effort;
    for (size_t round = 0; steps < end && round < 4 * orbits.size(); round++) {
        Design next;
        auto kept = current.orbits;
        random.shuffle(kept), random.shuffle(queue);
        std::stable_sort(queue.begin(), queue.end(), [](auto a, auto b) { return a->size() > b->size(); });
        kept.resize(kept.size() - std::min<size_t>(kept.size(), 1 + random.below(2)));
        if (random.below(4)) {
            for (auto orbit : kept) next.push(*orbit);
        } else {
            next.push(*random.pick(queue));
            for (auto orbit : kept) next.try_push(*orbit);
        }
        for (auto orbit : queue)
            if (std::find(current.orbits.begin(), current.orbits.end(), orbit) == current.orbits.end()) next.try_push(*orbit);
        for (auto orbit : current.orbits) next.try_push(*orbit);
        if (next.blocks.size() >= current.blocks.size() || !random.below(30)) current = next;
        if (next.blocks.size() > best.blocks.size()) best = next;
    }
    return best;
}

int main(int, char** words) {
    auto number = [&](int index) { return atoi(words[index]); };
    positives = number(1), lightest = number(2), heaviest = number(3);
    long effort = 1000L * number(8);
    Records records;
    for (int trial = 0; trial < number(9); trial++) {
        Random random(uint64_t(number(10)) << 32 | trial);
        Group group = random_group({number(4), number(5)}, {number(6), number(7)}, random);
        // Only a group that comes near the record earns a longer search.
        for (long share : {1, 8, 60}) {
            auto orbits = sound_orbits(group, share * effort, random);
            Design design = join(orbits, share * effort, random);
            std::vector<Block> starters;
            for (auto orbit : design.orbits) {
                starters.emplace_back();
                for (Mask rest = orbit->front(); rest; rest &= rest - 1) starters.back().push_back(std::countr_zero(rest));
            }
            int blocks = design.blocks.size() - 1, record = records.blocks[group.degree()];
            records.offer(group, starters, blocks);
            if (blocks <= record * (share == 1 ? 0.75 : 0.9) || orbits.size() < 4) break;
        }
    }
}
