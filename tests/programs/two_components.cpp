// A partial solution for the check on DMOJ. It plays only the first two components that it finds, so
// it passes subtasks 1 and 3 and no others.
#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

namespace {

struct Component {
    int size = 0;
    bool is_loop = true;
};

int rows = 0;
int cols = 0;
std::vector<std::string> lines;
bool seen[20][20];

void visit(int row, int col, Component &component) {
    if (row < 0 || row >= rows || col < 0 || col >= cols) {
        component.is_loop = false;
    } else if (!seen[row][col]) {
        seen[row][col] = true;
        component.size++;
        for (int far = 0; far < 2; far++) {
            if (lines[row + far][col] == '0') {
                visit(row + 2 * far - 1, col, component);
            }
            if (lines[rows + 1 + row][col + far] == '0') {
                visit(row, col + 2 * far - 1, component);
            }
        }
    }
}

int after_opening(Component first, Component second) {
    const int take_all = first.size - second.size;
    const int keep_control = first.size - (first.is_loop ? 8 : 4) + second.size;
    return first.size <= 2 ? -take_all : -std::max(take_all, keep_control);
}

}  // namespace

int main() {
    std::cin >> rows >> cols;
    lines.resize(2 * rows + 1);
    for (std::string &line : lines) {
        std::cin >> line;
    }
    std::vector<Component> found;
    for (int at = 0; at < rows * cols; at++) {
        Component component;
        visit(at / cols, at % cols, component);
        // A finished box looks like a loop of one.
        if (component.size > 1 || !component.is_loop) {
            found.push_back(component);
        }
    }
    if (found.size() < 2) {
        std::cout << (found.empty() ? 0 : -found[0].size) << '\n';
    } else {
        std::cout << std::max(after_opening(found[0], found[1]), after_opening(found[1], found[0])) << '\n';
    }
}
