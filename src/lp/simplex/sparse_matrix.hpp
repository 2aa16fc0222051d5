#pragma once

#include <span>
#include <vector>

namespace rltasl::lp {

struct Entry {
    int index;
    double value;
};

/// The lines of a matrix, be they rows or columns, one after another.
struct SparseMatrix {
    std::vector<int> starts{0};
    std::vector<Entry> entries;

    [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }

    [[nodiscard]] std::span<const Entry> operator[](int line) const {
        return {entries.data() + starts[line], entries.data() + starts[line + 1]};
    }

    void add(int index, double value) { entries.push_back({index, value}); }
    void finish_line() { starts.push_back(static_cast<int>(entries.size())); }

    void pop_line() {
        starts.pop_back();
        entries.resize(starts.back());
    }

    void clear() {
        starts.resize(1);
        entries.clear();
    }

    /// Becomes the transpose of `other`, whose indices are below `count`.
    void transpose(const SparseMatrix& other, int count) {
        starts.assign(count + 2, 0);
        entries.resize(other.entries.size());
        for (const Entry& entry : other.entries) ++starts[entry.index + 2];
        for (int k = 2; k < count + 2; ++k) starts[k] += starts[k - 1];
        for (int line = 0; line < other.size(); ++line) {
            for (const auto& [index, value] : other[line])
                entries[starts[index + 1]++] = {line, value};
        }
        starts.pop_back();
    }
};

}  // namespace rltasl::lp
