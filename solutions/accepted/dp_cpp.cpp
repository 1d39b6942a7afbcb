// The reference DP in C++, for judges that cannot run Rust. It finds components by union-find, so
// it also checks the flood fill that the Rust solutions share.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <vector>

namespace {

std::vector<int> parent;

int root(int at) {
    while (parent[at] != at) {
        at = parent[at] = parent[parent[at]];
    }
    return at;
}

// Gives the margin of the player who is offered `size` boxes and may hand `back` of them back.
int gain(int size, int back, int rest) {
    return size <= 2 ? size + rest : std::max(size + rest, size - 2 * back - rest);
}

}  // namespace

int main() {
    int rows = 0;
    int cols = 0;
    if (std::scanf("%d %d", &rows, &cols) != 2) {
        return 1;
    }
    const int boxes = rows * cols;
    parent.resize(boxes);
    std::iota(parent.begin(), parent.end(), 0);
    std::vector<int> exits;
    std::vector<bool> unfinished(boxes);

    // Reads the edge between two boxes; -1 stands for the outside.
    const auto read_edge = [&](int first, int second) {
        char digit = '1';
        if (std::scanf(" %c", &digit) != 1 || digit == '1') {
            return;
        }
        const int inside = std::max(first, second);
        unfinished[inside] = true;
        if (std::min(first, second) < 0) {
            exits.push_back(inside);
        } else {
            unfinished[first] = true;
            parent[root(first)] = root(second);
        }
    };
    for (int i = 0; i <= rows; ++i) {
        for (int j = 0; j < cols; ++j) {
            read_edge(i > 0 ? (i - 1) * cols + j : -1, i < rows ? i * cols + j : -1);
        }
    }
    for (int i = 0; i < rows; ++i) {
        for (int j = 0; j <= cols; ++j) {
            read_edge(j > 0 ? i * cols + j - 1 : -1, j < cols ? i * cols + j : -1);
        }
    }

    std::vector<int> size(boxes);
    std::vector<bool> is_chain(boxes);
    for (int at = 0; at < boxes; ++at) {
        size[root(at)] += unfinished[at] ? 1 : 0;
    }
    for (const int at : exits) {
        is_chain[root(at)] = true;
    }
    std::vector<int> chains;
    std::vector<int> loops;
    for (int at = 0; at < boxes; ++at) {
        if (is_chain[at]) {
            chains.push_back(size[at]);
        } else if (size[at] > 0) {
            loops.push_back(size[at]);
        }
    }
    std::sort(chains.rbegin(), chains.rend());
    std::sort(loops.rbegin(), loops.rend());

    // value[i][j] is the opener's margin with the i largest chains and the j largest loops left.
    std::vector<std::vector<int>> value(chains.size() + 1, std::vector<int>(loops.size() + 1));
    for (std::size_t i = 0; i <= chains.size(); ++i) {
        for (std::size_t j = 0; j <= loops.size(); ++j) {
            int best = i + j == 0 ? 0 : -boxes;
            if (i > 0) {
                best = std::max(best, -gain(chains[i - 1], 2, value[i - 1][j]));
            }
            if (j > 0) {
                best = std::max(best, -gain(loops[j - 1], 4, value[i][j - 1]));
            }
            value[i][j] = best;
        }
    }
    std::printf("%d\n", value.back().back());
    return 0;
}
